/* Plays bytes as frames, driver events and application calls at a node that has every optional
 * part, and aborts if what it sends breaks a rule that holds whatever it was given. */
#include <olcb/olcb.h>

#include <stdlib.h>
#include <string.h>

#define NODE_ID UINT64_C(0x050101012263)
#define PEER_ID UINT64_C(0x02010D000001)
#define EVENT_ID (NODE_ID << 16)

enum { SLOTS = 2, QUEUE = 4, ASSEMBLIES = 2, PENDING = 3 };
enum { STEP_BYTES = 13, MOST_FRAMES_AT_REST = 5000, PROTOCOL_BYTES = 20 };

typedef struct {
    olcb_link link;
    olcb_node node;
    olcb_cache cache;
    olcb_sender sender;
    olcb_datagram_receiver receiver;
    olcb_datagram_sender datagrams;
    olcb_node_info_server server;
    olcb_node_info_query query;
    olcb_events events;
    olcb_protocol protocol;
    olcb_timer timer;
    olcb_outgoing outgoing[PENDING];
    olcb_datagram datagram[PENDING];
    olcb_event_report report[PENDING];
    olcb_time now;
    olcb_frame mailbox;
    olcb_alias defined; /* by the node's AMD and AMR */
    bool collided;      /* another frame has used `defined` */
    bool id_claimed;    /* by another node's AMD, since the node's own */
    bool initialized, silenced, verified;
    /* By priority: the first frame of the node's unfinished message, or an ID of 0. */
    olcb_frame unfinished[OLCB_PRIORITIES];
    bool may_abandon[OLCB_PRIORITIES];
    bool departed_in_flight;   /* since the driver took its frame */
    unsigned obeyed, answered; /* datagrams, since an AMR last dropped answers */
} subject;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static void consume(void *context, olcb_event_id id, const uint8_t *payload, size_t length)
{
    uint8_t copy[OLCB_EVENT_PAYLOAD_BYTES];
    (void)context;
    require(id == EVENT_ID && length <= sizeof copy);
    memcpy(copy, payload, length);
}

static uint16_t receive(void *context, const olcb_message *datagram)
{
    subject *s = context;
    require(datagram->length <= OLCB_DATAGRAM_BYTES);
    s->obeyed++;
    return OLCB_DATAGRAM_ACCEPT;
}

static void receive_message(void *context, const olcb_message *message)
{
    subject *s = context;
    require(message->length <= PROTOCOL_BYTES);
    olcb_timer_start(&s->timer, message->length * 10000U);
    if (message->length == 1 && message->data[0] < 32) {
        olcb_node_remove(&s->node);
    }
}

static void peer_gone(void *context, const olcb_departure *departure)
{
    subject *s = context;
    require(!s->node.removed || departure->cause == OLCB_NODE_REMOVED);
    olcb_node_post(&s->node, OLCB_MTI_VERIFY_NODE_ADDRESSED, departure->peer.alias, NULL, 0);
}

static void fire(void *context)
{
    subject *s = context;
    olcb_node_post(&s->node, OLCB_MTI_IDENTIFY_EVENTS_GLOBAL, 0, NULL, 0);
}

/* Each buffer is an object of its own, so that ASan sees an overrun. */
static void power_up(subject *s)
{
    static olcb_slot slots[SLOTS];
    static olcb_frame queue[QUEUE];
    static olcb_cache_entry entries[2];
    static olcb_assembly datagram_assemblies[ASSEMBLIES], event_assemblies[ASSEMBLIES];
    static uint8_t datagram_buffers[ASSEMBLIES][OLCB_DATAGRAM_BYTES];
    static uint8_t event_buffers[ASSEMBLIES][OLCB_EVENT_BUFFER_BYTES];
    static const olcb_event table[] = {{.id = EVENT_ID, .role = OLCB_PRODUCER},
                                       {.id = EVENT_ID, .role = OLCB_CONSUMER}};
    static const olcb_node_config node = {.id = NODE_ID, .queue = queue, .queue_size = QUEUE};
    static olcb_assembly message_assemblies[1];
    static uint8_t message_bytes[PROTOCOL_BYTES];
    static const uint16_t mtis[] = {0x5EB};
    static olcb_protocol_config protocol = {.mtis = mtis,
                                            .mti_count = 1,
                                            .assemblies = message_assemblies,
                                            .bytes = message_bytes,
                                            .count = 1,
                                            .capacity = PROTOCOL_BYTES,
                                            .receive = receive_message,
                                            .peer_gone = peer_gone};
    static olcb_datagram_config datagrams = {
        datagram_assemblies, datagram_buffers, ASSEMBLIES, receive, NULL, true};
    static const olcb_events_config events = {
        table, 2, event_assemblies, event_buffers, ASSEMBLIES, consume, NULL};
    static const olcb_node_info info = {.manufacturer = "lccspec", .model = "fuzz target"};
    *s = (subject){.now = UINT32_MAX - 1000000};
    protocol.context = datagrams.context = s;
    olcb_link_init(&s->link, NODE_ID, slots, SLOTS, 0);
    olcb_node_init(&s->node, &s->link, &node);
    olcb_cache_init(&s->cache, &s->link, entries, 2);
    olcb_sender_init(&s->sender, &s->node, &s->cache);
    olcb_datagram_receiver_init(&s->receiver, &s->node, &datagrams);
    olcb_datagram_sender_init(&s->datagrams, &s->sender);
    olcb_node_info_server_init(&s->server, &s->node, &info);
    olcb_node_info_query_init(&s->query, &s->sender);
    olcb_events_init(&s->events, &s->node, &events);
    olcb_protocol_init(&s->protocol, &s->node, &protocol);
    olcb_timer_init(&s->timer, &s->link, s->node.slot, fire, s);
}

static void check_message(const subject *s, const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_mti(frame);
    require(mti != 0 && olcb_frame_source(frame) == s->defined);
    require(s->initialized || mti == OLCB_MTI_INITIALIZATION_COMPLETE);
    require((olcb_frame_destination(frame) != 0) == ((mti & OLCB_MTI_ADDRESS_PRESENT) != 0));
    require(olcb_part_ends(olcb_fragment_part(frame)) || frame->length == OLCB_FRAME_BYTES);
}

static bool hand_over(subject *s)
{
    const olcb_frame *frame = &s->mailbox;
    if (!olcb_link_next(&s->link, &s->mailbox, s->now)) {
        return false;
    }
    s->departed_in_flight = false;
    require(!s->silenced && frame->flags == 0 && frame->length <= OLCB_FRAME_BYTES);
    require(frame->id >> 28 == 1 && olcb_frame_source(frame) != 0);
    require(!s->collided || olcb_frame_source(frame) != s->defined ||
            olcb_frame_is(frame, OLCB_CONTROL_AMR));
    if (!olcb_frame_is_control(frame)) {
        check_message(s, frame);
    }
    return true;
}

/* MN 7.3.7, EV 7: only a higher priority comes between the frames of a message. */
static void check_sequence(subject *s, const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_mti(frame);
    const olcb_part part = olcb_fragment_part(frame);
    const unsigned own = (mti >> 10) & 3U;
    for (unsigned priority = 0; priority < OLCB_PRIORITIES; priority++) {
        olcb_frame *first = &s->unfinished[priority];
        const bool splits_event =
            mti == OLCB_MTI_EVENT_REPORT && olcb_frame_mti(first) == OLCB_MTI_EVENT_PAYLOAD_FIRST;
        if (priority == own && !olcb_part_starts(part)) {
            require(first->id != 0 &&
                    olcb_fragment_content(first).mti == olcb_fragment_content(frame).mti &&
                    olcb_frame_destination(first) == olcb_frame_destination(frame));
        } else if (first->id != 0 && (priority <= own || splits_event)) {
            require(s->may_abandon[priority]);
            first->id = 0;
        }
    }
    if (part == OLCB_PART_FIRST) {
        s->unfinished[own] = *frame;
        s->may_abandon[own] = s->departed_in_flight;
    } else if (part == OLCB_PART_LAST) {
        s->unfinished[own].id = 0;
    }
}

/* An AMR or a termination may end the messages that are unfinished, or that the driver has. */
static void note_departure(subject *s, const olcb_frame *frame)
{
    const bool resets = olcb_frame_is(frame, OLCB_CONTROL_AMR);
    if (resets || olcb_frame_mti(frame) == OLCB_MTI_TERMINATE_DUE_TO_ERROR) {
        memset(s->may_abandon, true, sizeof s->may_abandon);
        s->departed_in_flight = true;
    }
    if (resets) {
        s->obeyed = s->answered = 0;
    }
}

static void confirm(subject *s)
{
    const olcb_frame *frame = &s->mailbox;
    const uint16_t mti = olcb_frame_mti(frame);
    if (s->link.sending == NULL) {
        return;
    }
    if (olcb_frame_is(frame, OLCB_CONTROL_AMD)) {
        s->defined = olcb_frame_source(frame);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        require(s->defined == olcb_frame_source(frame));
        s->defined = 0;
        s->collided = s->id_claimed = s->initialized = false;
    }
    if (mti != 0) {
        check_sequence(s, frame);
    }
    note_departure(s, frame);
    s->answered += mti == OLCB_MTI_DATAGRAM_RECEIVED_OK;
    s->initialized |= mti == OLCB_MTI_INITIALIZATION_COMPLETE;
    s->verified |= mti == OLCB_MTI_VERIFIED_NODE;
    s->silenced |= s->id_claimed && mti == OLCB_MTI_EVENT_REPORT &&
                   olcb_get_bytes(frame->data, frame->length) == OLCB_EVENT_DUPLICATE_NODE_ID;
    olcb_link_sent(&s->link, s->now);
}

static void come_to_rest(subject *s)
{
    confirm(s);
    for (int turn = 0; turn < MOST_FRAMES_AT_REST; turn++) {
        if (hand_over(s)) {
            confirm(s);
        } else if (olcb_link_idle_time(&s->link) == OLCB_NEVER) {
            return;
        } else {
            s->now += olcb_link_idle_time(&s->link);
        }
    }
    require(false);
}

static void deliver(subject *s, const olcb_frame *frame)
{
    s->collided |= s->defined != 0 && olcb_frame_source(frame) == s->defined &&
                   olcb_frame_is_openlcb(frame) && !olcb_frame_is_cid(frame);
    s->id_claimed |= s->defined != 0 && olcb_frame_source(frame) != 0 &&
                     olcb_frame_is_openlcb(frame) && olcb_frame_is(frame, OLCB_CONTROL_AMD) &&
                     olcb_frame_node_id(frame) == NODE_ID;
    note_departure(s, frame);
    olcb_link_receive(&s->link, frame, s->now);
}

/* Random bytes seldom name the node or a known message, so a step picks from those that matter. */
static olcb_frame aimed_frame(const subject *s, const uint8_t *step)
{
    static const uint16_t kinds[] = {0x0700, 0x0701, 0x0702, 0x0703, 0x7020, 0x9100, 0x9170, 0x9490,
                                     0x9488, 0x9828, 0x9068, 0x90A8, 0x9DE8, 0x9A08, 0x9A28, 0x9A48,
                                     0x9970, 0x9914, 0x98F4, 0x95B4, 0x9F16, 0x9F15, 0x9F14, 0xA000,
                                     0xB000, 0xC000, 0xD000, 0xF000, 0x9048, 0x95EB};
    const olcb_alias own = s->node.slot->alias;
    const olcb_alias source =
        step[2] < 8 ? s->link.slots[step[2] % SLOTS].alias : 0xAA0 + step[2] % 3;
    uint16_t kind = kinds[step[1] % (sizeof kinds / sizeof kinds[0])];
    olcb_frame frame;
    olcb_control_frame(&frame, kind >= 0xA000 ? kind | own : kind, source, 0);
    if (step[3] < 128 && (kind & OLCB_MTI_EVENT_PRESENT) != 0) {
        olcb_frame_append(&frame, OLCB_EVENT_ID_BYTES, EVENT_ID);
    } else if (step[3] < 128 && kind < 0x9200 && (kind & OLCB_MTI_ADDRESS_PRESENT) == 0) {
        olcb_frame_append(&frame, OLCB_NODE_ID_BYTES, step[3] < 2 ? NODE_ID : PEER_ID);
    } else {
        frame.length = step[3] % (OLCB_FRAME_BYTES + 1);
        memcpy(frame.data, step + 5, OLCB_FRAME_BYTES);
    }
    if (kind < 0xA000 && (kind & OLCB_MTI_ADDRESS_PRESENT) != 0) {
        olcb_put_bytes(frame.data, OLCB_ADDRESS_BYTES, (step[4] & 0x30U) << 8 | own);
    }
    return frame;
}

static olcb_frame raw_frame(const uint8_t *step)
{
    olcb_frame frame = {.id = (uint32_t)olcb_get_bytes(step + 1, 4) & 0x1FFFFFFF,
                        .flags = step[1] >> 5 & step[0] >> 6,
                        .length = step[12] % (OLCB_FRAME_BYTES + 1)};
    memcpy(frame.data, step + 5, OLCB_FRAME_BYTES);
    return frame;
}

static void call_as_application(subject *s, const uint8_t *step)
{
    static const uint8_t bytes[OLCB_EVENT_PAYLOAD_BYTES] = {0};
    static const uint16_t mtis[] = {0x048,
                                    0x5EB,
                                    0x948,
                                    0xCC8,
                                    OLCB_MTI_STREAM_DATA,
                                    OLCB_MTI_EVENT_REPORT,
                                    OLCB_MTI_EVENT_PAYLOAD_LAST};
    static const olcb_peer peers[] = {{NODE_ID, 0}, {PEER_ID, 0}, {0, 0xAA0}, {PEER_ID, 0xAA1}};
    const olcb_peer to = peers[step[2] % 4];
    const unsigned which = step[4] % PENDING;
    const uint16_t mti = mtis[step[5] % (sizeof mtis / sizeof mtis[0])];
    const uint16_t length = step[6] < 128 ? step[3] % 16 : step[3];
    switch (step[1] % 12) {
    case 0:
    case 1:
    case 2:
    case 3:
        olcb_send_to(&s->sender, &s->outgoing[which], mti, to, bytes, length);
        break;
    case 4:
        olcb_datagram_send_to(&s->datagrams, &s->datagram[which], to, bytes, length / 3U);
        break;
    case 5:
        olcb_node_info_ask(&s->query, to.id);
        break;
    case 6:
        olcb_events_produce(&s->events, &s->report[which], EVENT_ID, bytes, length);
        break;
    case 7:
    case 8:
        olcb_node_post(&s->node, mti == OLCB_MTI_EVENT_PAYLOAD_LAST ? 0x030 : mti, to.alias, bytes,
                       length / 2U);
        break;
    case 9:
        olcb_node_terminate(&s->node, to.alias, OLCB_ERROR_PERMANENT, mti);
        break;
    case 10:
        olcb_node_reinitialize(&s->node);
        break;
    default:
        olcb_node_release(&s->node);
    }
}

static void play(subject *s, const uint8_t *step)
{
    const unsigned choice = step[0] % 32;
    if (choice < 14) {
        const olcb_frame frame = choice < 12 ? aimed_frame(s, step) : raw_frame(step);
        deliver(s, &frame);
    } else if (choice < 16) {
        if (olcb_link_wants_abort(&s->link)) {
            olcb_link_unsent(&s->link);
        }
    } else if (choice < 25) {
        confirm(s);
        hand_over(s);
    } else if (choice == 25) {
        olcb_link_transmit_error(&s->link);
        olcb_link_unsent(&s->link);
    } else if (choice == 26) {
        olcb_link_bus_state(&s->link, step[1] < 16 ? OLCB_BUS_OFF : (olcb_bus_state)(step[1] % 2));
    } else if (choice == 27) {
        s->now += step[1] * 10000U - step[2] * 100U; /* at times a step back */
    } else if (choice == 28) {
        come_to_rest(s);
    } else if (!s->node.removed) {
        call_as_application(s, step);
    }
}

static void check_nothing_pending(const subject *s)
{
    require(s->query.status != OLCB_QUERY_PENDING && !s->timer.running);
    for (size_t i = 0; i < PENDING; i++) {
        require(s->outgoing[i].status != OLCB_SEND_PENDING && !s->report[i].pending &&
                s->datagram[i].status != OLCB_DATAGRAM_PENDING);
    }
}

/* Whatever came before, every request ends and the node answers again, unless it must be silent. */
static void check_recovery(subject *s)
{
    olcb_link_bus_state(&s->link, OLCB_BUS_ACTIVE);
    come_to_rest(s);
    if (s->silenced || s->node.removed) {
        return;
    }
    check_nothing_pending(s);
    require(s->node.queued == 0);
    require(s->answered >= s->obeyed); /* DG 6 */
    s->verified = false;
    deliver(s, &(olcb_frame){.id = 0x19490000U | (s->defined == 1 ? 2U : 1U)});
    come_to_rest(s);
    require(s->verified);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static subject s;
    power_up(&s);
    come_to_rest(&s);
    for (; size >= STEP_BYTES; data += STEP_BYTES, size -= STEP_BYTES) {
        play(&s, data);
    }
    if (size % 4 != 1) { /* else the node is removed in the middle of its work */
        check_recovery(&s);
    }
    olcb_node_remove(&s.node);
    olcb_link_unsent(&s.link);
    check_nothing_pending(&s);
    come_to_rest(&s);
    return 0;
}
