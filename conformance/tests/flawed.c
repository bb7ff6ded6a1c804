/* The reference stack with one flaw: flawed [real] [FLAW [NUMBER]]. It speaks lockstep, or with
 * "real" GridConnect on a real clock.
 *
 *   bad-cdi                  Its CDI ends in garbage, with no null; good-cdi has a sound one.
 *   deaf-after-ame N         It hears nothing after an AME of N bytes.
 *   dies-on MTI              It sends AMR on that message, and stays dead.
 *   drops-every N            It ignores every Nth addressed Verify Node ID.
 *   free-running-timer MS    A reservation ends at the next tick of a timer with that period.
 *   hasty-wait N             Every Nth reservation waits 170 ms.
 *   one-payload-buffer       It joins one event with payload at a time.
 *   short-wait N             Every Nth reservation waits 20 ms.
 *   standard-stops-link      After a standard frame it hears no control frame.
 *   standard-stops-messages  After a standard frame it hears no message.
 *   takes-inquiry N          It takes the Nth Protocol Support Inquiry to another node for its own.
 *   wrong-ame S              It answers an AME for another node, at most every S seconds. */
#include <olcb/olcb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define NODE_ID 0x050101012263U
#define NEVER UINT64_MAX

enum {
    QUEUE_SIZE = 64,
    CACHE_SIZE = 16,
    LINE_SIZE = 256,
    CDI_SIZE = 2000,
    SOUND_CDI_SIZE = 300,
    READ_HEADER_SIZE = 6,
    LONGEST_READ = 64,
    LONGEST_DATAGRAM = 72,
    WAIT_US = 200000,
    SHORT_WAIT_US = 20000,
    HASTY_WAIT_US = 170000,
    HOST_MARGIN_US = 8000
};

typedef struct {
    const char *flaw;
    unsigned long number;
    unsigned long occasions; /* for a flaw that shows every Nth time */
    uint64_t now_us;
    uint64_t skipped_us;     /* a wait is cut short by putting the stack's clock forward */
    uint64_t quiet_until_us; /* of wrong-ame */
    bool dead;
    bool met_standard;
    olcb_link link;
    olcb_slot slot;
    olcb_node node;
    olcb_cache cache;
    olcb_sender sender;
    olcb_datagram_sender datagram_sender;
    olcb_datagram_receiver datagram_receiver;
    olcb_events events;
    olcb_datagram replies[2];
    uint8_t reply_bytes[2][LONGEST_DATAGRAM];
    size_t reply_count;
} device;

static device self = {.flaw = ""};

static bool has(const char *flaw)
{
    return strcmp(self.flaw, flaw) == 0;
}

static bool is_nth_time(void)
{
    return self.number != 0 && ++self.occasions % self.number == 0;
}

static olcb_time stack_clock(void)
{
    return (olcb_time)(self.now_us + self.skipped_us);
}

static void put(const olcb_frame *frame)
{
    printf(":X%08XN", (unsigned)frame->id);
    for (size_t i = 0; i < frame->length; i++) {
        printf("%02X", frame->data[i]);
    }
    puts(";");
}

static uint8_t cdi_byte(size_t address)
{
    if (has("bad-cdi") && address > SOUND_CDI_SIZE) {
        return 0xFF;
    }
    return address == CDI_SIZE - 1 ? 0 : 'x';
}

static uint16_t on_datagram(void *context, const olcb_message *message)
{
    (void)context;
    if (strstr(self.flaw, "cdi") == NULL || message->length != READ_HEADER_SIZE + 1 ||
        message->data[0] != 0x20 || message->data[1] != 0x43) {
        return OLCB_ERROR_UNKNOWN_COMMAND;
    }
    const size_t address = (size_t)olcb_get_bytes(message->data + 2, 4);
    const size_t turn = self.reply_count++ % 2;
    uint8_t *reply = self.reply_bytes[turn];
    memcpy(reply, message->data, READ_HEADER_SIZE);
    reply[1] = 0x53;
    size_t count = 0;
    while (count < message->data[READ_HEADER_SIZE] && count < LONGEST_READ &&
           address + count < CDI_SIZE) {
        reply[READ_HEADER_SIZE + count] = cdi_byte(address + count);
        count++;
    }
    olcb_datagram_send(&self.datagram_sender, &self.replies[turn],
                       olcb_cache_node_id(&self.cache, message->source), reply,
                       READ_HEADER_SIZE + count);
    return OLCB_DATAGRAM_ACCEPT | OLCB_DATAGRAM_REPLY_PENDING;
}

static olcb_frame parse(const char *text)
{
    char *rest = NULL;
    olcb_frame frame = {.id = (uint32_t)strtoul(text + 2, &rest, 16)};
    frame.flags =
        (text[1] == 'S' ? OLCB_FRAME_STANDARD : 0) | (*rest == 'R' ? OLCB_FRAME_REMOTE : 0);
    for (rest++; strcspn(rest, ";") >= 2 && frame.length < sizeof frame.data; rest += 2) {
        const char pair[] = {rest[0], rest[1], '\0'};
        frame.data[frame.length++] = (uint8_t)strtoul(pair, NULL, 16);
    }
    return frame;
}

/* False if the flaw swallows the frame. */
static bool apply_flaw(olcb_frame *frame)
{
    const bool mine = olcb_frame_destination(frame) == self.node.alias;
    if (has("dies-on") && olcb_frame_mti(frame) == self.number &&
        (mine || (self.number & OLCB_MTI_ADDRESS_PRESENT) == 0)) {
        olcb_frame goodbye;
        olcb_control_frame(&goodbye, OLCB_CONTROL_AMR, self.node.alias, NODE_ID);
        put(&goodbye);
        self.dead = true;
        return false;
    }
    self.dead = has("deaf-after-ame") && olcb_frame_is(frame, OLCB_CONTROL_AME) &&
                frame->length == self.number;
    if (has("wrong-ame") && olcb_frame_is(frame, OLCB_CONTROL_AME) && frame->length == 6 &&
        !olcb_frame_carries(frame, NODE_ID) && self.now_us >= self.quiet_until_us) {
        self.quiet_until_us = self.now_us + self.number * 1000000;
        frame->length = 0;
    }
    if (has("takes-inquiry") && !mine &&
        olcb_frame_mti(frame) == OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY &&
        ++self.occasions == self.number) {
        olcb_put_bytes(frame->data, 2, self.node.alias);
    }
    return !(has("drops-every") && mine &&
             olcb_frame_mti(frame) == OLCB_MTI_VERIFY_NODE_ADDRESSED && is_nth_time());
}

static void receive(const char *text)
{
    olcb_frame frame = parse(text);
    const bool control = (frame.id & OLCB_HEADER_MESSAGE_BIT) == 0;
    if (self.met_standard && has(control ? "standard-stops-link" : "standard-stops-messages")) {
        return;
    }
    self.met_standard |= (frame.flags & OLCB_FRAME_STANDARD) != 0;
    const bool ordinary =
        self.node.alias != 0 && frame.flags == 0 && olcb_frame_source(&frame) != self.node.alias;
    if (!self.dead && (!ordinary || apply_flaw(&frame))) {
        olcb_link_receive(&self.link, &frame, stack_clock());
    }
}

/* For a reservation whose CID4 has just left. */
static uint64_t chosen_wait_us(void)
{
    if (has("free-running-timer") && self.number != 0) {
        const uint64_t period_us = self.number * 1000;
        return period_us - self.now_us % period_us;
    }
    if ((has("short-wait") || has("hasty-wait")) && is_nth_time()) {
        return has("short-wait") ? SHORT_WAIT_US : HASTY_WAIT_US;
    }
    return WAIT_US;
}

/* Sends what is due, and returns when more will be. */
static uint64_t transmit(void)
{
    olcb_frame frame;
    while (!self.dead && olcb_link_next(&self.link, &frame, stack_clock())) {
        put(&frame);
        olcb_link_sent(&self.link, stack_clock());
        if (olcb_frame_is_cid(&frame) && olcb_frame_format(&frame) == 4) {
            const uint64_t wait_us = chosen_wait_us();
            self.skipped_us += wait_us < WAIT_US ? WAIT_US - wait_us : 0;
        }
    }
    return self.dead || olcb_link_idle_time(&self.link) == OLCB_NEVER
               ? NEVER
               : self.now_us + olcb_link_idle_time(&self.link);
}

static void start(bool real_time)
{
    static olcb_frame queue[QUEUE_SIZE];
    static olcb_cache_entry entries[CACHE_SIZE];
    static olcb_assembly datagrams[2];
    static olcb_assembly payloads[2];
    static uint8_t datagram_bytes[2][LONGEST_DATAGRAM];
    static uint8_t payload_bytes[2][OLCB_EVENT_BUFFER_BYTES];
    static const olcb_event table[] = {{.id = 0x0501010122630001, .role = OLCB_CONSUMER},
                                       {.id = 0x0501010122630002, .role = OLCB_PRODUCER}};
    static const olcb_node_config node = {.id = NODE_ID, .queue = queue, .queue_size = QUEUE_SIZE};
    static const olcb_datagram_config receiver = {
        .assemblies = datagrams, .buffers = datagram_bytes, .count = 2, .receive = on_datagram};
    static olcb_events_config events;
    events = (olcb_events_config){
        table, 2, payloads, payload_bytes, has("one-payload-buffer") ? 1 : 2, NULL, NULL};
    olcb_link_init(&self.link, NODE_ID, &self.slot, 1, real_time ? HOST_MARGIN_US : 0);
    olcb_cache_init(&self.cache, &self.link, entries, CACHE_SIZE);
    olcb_node_init(&self.node, &self.link, &node);
    olcb_sender_init(&self.sender, &self.node, &self.cache);
    olcb_datagram_receiver_init(&self.datagram_receiver, &self.node, &receiver);
    olcb_datagram_sender_init(&self.datagram_sender, &self.sender);
    olcb_events_init(&self.events, &self.node, &events);
}

static void run_in_lockstep(void)
{
    char line[LINE_SIZE];
    while (fgets(line, sizeof line, stdin) != NULL) {
        if (line[0] == ':') {
            receive(line);
        } else if (strncmp(line, "tick ", strlen("tick ")) == 0) {
            self.now_us = strtoull(line + strlen("tick "), NULL, 10);
        }
        const uint64_t due_us = transmit();
        if (due_us == NEVER) {
            puts("idle never");
        } else {
            printf("idle %llu\n", (unsigned long long)due_us);
        }
        fflush(stdout);
    }
}

static uint64_t clock_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static void run_in_real_time(void)
{
    const uint64_t start_us = clock_us();
    char line[LINE_SIZE];
    size_t length = 0;
    for (;;) {
        self.now_us = clock_us() - start_us;
        const uint64_t due_us = transmit();
        fflush(stdout);
        struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
        if (poll(&input, 1, due_us == NEVER ? -1 : (int)((due_us - self.now_us + 999) / 1000)) <=
            0) {
            continue;
        }
        char bytes[4096];
        const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
        if (count <= 0) {
            return;
        }
        self.now_us = clock_us() - start_us;
        for (ssize_t i = 0; i < count; i++) {
            length = bytes[i] == ':' || length == sizeof line - 1 ? 0 : length;
            line[length++] = bytes[i];
            if (bytes[i] == ';') {
                line[length] = '\0';
                receive(line);
                transmit();
            }
        }
    }
}

int main(int argc, char **argv)
{
    const bool real_time = argc > 1 && strcmp(argv[1], "real") == 0;
    const int first = real_time ? 2 : 1;
    self.flaw = argc > first ? argv[first] : "";
    self.number = argc > first + 1 ? strtoul(argv[first + 1], NULL, 0) : 0;
    start(real_time);
    if (real_time) {
        run_in_real_time();
    } else {
        run_in_lockstep();
    }
    return 0;
}
