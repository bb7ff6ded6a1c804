/* The CAN driver: what reaches the stack, and when its frames reach the bus.
 * Control frames go at once. Messages wait their turn in a queue. */
#include "node.h"

#include <string.h>

enum { QUEUE_FRAMES = 4096 };

typedef struct {
    frame content;
    uint64_t not_before;
    uint64_t gap; /* after the queued frame before it */
} queued_frame;

static queued_frame queue[QUEUE_FRAMES];
static size_t queue_length;
static uint64_t last_dequeued_at;
static uint64_t stalled_until;
static size_t last_length;
static bool replying;
static bool hung;
static bool lose_next;
static controller_state controller;
static struct {
    bool armed;
    uint32_t header;
    uint32_t mask;
} error;

static bool is_lost(const frame *received)
{
    static uint64_t count;
    static uint64_t last_at;
    static uint64_t fifo_emptied_at;
    static unsigned fifo_length;

    if (now() >= fifo_emptied_at) {
        fifo_emptied_at = next_tick(50 * MS);
        fifo_length = 0;
    }
    fifo_length++;
    count++;
    bool lost = lose_next || (has(RECEIVE_FIFO_OVERRUNS) && fifo_length > 32) ||
                (has(RING_WRAP_LOSES_FRAME) && count % 256 == 0) ||
                (has(FIRST_FRAME_ONLY_WAKES) && now() - last_at > 30 * SECOND);
    last_at = now();
    lose_next = received->standard && has(STANDARD_FRAME_BLOCKS_MAILBOX);
    return lost;
}

static bool is_accepted(const frame *received)
{
    bool own_alias = source_of(received) == link_alias();
    if (received->standard) {
        return has(STANDARD_ID_IS_ALIAS) && own_alias;
    }
    if (received->remote) {
        return has(REMOTE_FRAME_IS_DATA) ||
               (has(REMOTE_FRAME_COLLIDES) && own_alias && link_is_permitted());
    }
    if (!is_datagram(received)) {
        return true;
    }
    if (has(DATAGRAM_FILTER_NEEDS_TOP_BIT) && (received->id & TOP_BIT) == 0) {
        return false;
    }
    return !has(FILTER_HIDES_COLLISION) || destination_of(received) == link_alias();
}

void driver_receive(const frame *received)
{
    if (hung || controller == BUS_OFF || is_lost(received) || !is_accepted(received)) {
        return;
    }
    replying = is_message(received);
    link_receive(received);
    replying = false;
}

static void transmit(uint32_t header, const uint8_t *data, size_t length)
{
    if (!hung && controller != BUS_OFF) {
        last_length = length;
        lccspec_send(header, data, length);
    }
}

/* The controller sends a failed frame again, unless it is part of a reservation. */
bool driver_send(uint32_t header, const uint8_t *data, size_t length)
{
    bool failed = error.armed && ((header ^ error.header) & error.mask) == 0;
    bool reserving = (header & MESSAGE_BIT) == 0 && (header & 0xFFF) == reservation_alias() &&
                     !reservation_is_idle() && !reservation_is_complete();
    error.armed = error.armed && !failed;
    if (!failed || !reserving || has(REPEATS_FAILED_FRAME)) {
        transmit(header, data, length);
    }
    return !failed && controller != BUS_OFF;
}

static uint64_t reply_time(void)
{
    if (has(HOUSEKEEPING_STALLS) && now() % (20 * SECOND) >= 19 * SECOND) {
        return next_tick(SECOND);
    }
    if (has(POLLED_REPLIES)) {
        return next_tick(250 * MS);
    }
    if (has(QUEUE_OUTLIVES_ALIAS)) {
        return now() + 100 * MS;
    }
    return now() + (has(SLOW_REPLIES) ? 700 * MS : 0);
}

void driver_queue(const frame *queued, uint64_t gap)
{
    bool small_ring = has(TRANSMIT_RING_OVERFLOWS);
    uint16_t mti = variable_of(queued);
    if (has(REPLY_IS_INTERRUPTED) && (mti == MTI_DATAGRAM_OK || mti == MTI_DATAGRAM_REJECTED)) {
        driver_send(queued->id, queued->data, queued->length);
    } else if (queue_length < (small_ring ? 24 : QUEUE_FRAMES)) {
        queue[queue_length++] = (queued_frame){.content = *queued,
                                               .not_before = replying ? reply_time() : now(),
                                               .gap = small_ring ? MS : gap};
    }
}

void driver_poll(void)
{
    size_t sent = 0;
    while (sent < queue_length && due(stalled_until) && due(queue[sent].not_before) &&
           due(last_dequeued_at + queue[sent].gap)) {
        const frame *next = &queue[sent++].content;
        driver_send(next->id, next->data, next->length);
        last_dequeued_at = now();
    }
    queue_length -= sent;
    memmove(queue, queue + sent, queue_length * sizeof *queue);
}

bool driver_has_queued(uint16_t mti)
{
    for (size_t i = 0; i < queue_length; i++) {
        if (!is_datagram(&queue[i].content) && variable_of(&queue[i].content) == mti) {
            return true;
        }
    }
    return false;
}

size_t driver_last_length(void)
{
    return last_length;
}

void driver_drop_to(uint16_t alias)
{
    size_t kept = 0;
    for (size_t i = 0; i < queue_length; i++) {
        if (destination_of(&queue[i].content) != alias) {
            queue[kept++] = queue[i];
        }
    }
    queue_length = kept;
}

void driver_drop_all(void)
{
    queue_length = 0;
}

void driver_stall(uint64_t duration)
{
    stalled_until = now() + duration;
}

void driver_hang(void)
{
    hung = true;
}

void driver_see_overload(void)
{
    lose_next = has(OVERLOAD_LOSES_FRAME);
}

void driver_arm_error(uint32_t header, uint32_t mask)
{
    error.armed = true;
    error.header = header;
    error.mask = mask;
}

/* FT 6.2.7 numbers the four changes that may be reported. */
void driver_enter(controller_state state)
{
    controller_state old = controller;
    controller = state;
    if (state != old && state != BUS_OFF) {
        link_report_state((state == ERROR_ACTIVE ? 2U : 0U) + (old == BUS_OFF ? 1U : 0U));
    }
}
