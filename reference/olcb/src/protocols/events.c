#include <olcb/events.h>

/* The top two bytes of the Event IDs that need no advertising (Event Identifiers 5.2). */
enum { AUTOMATICALLY_ROUTED = 0x0100 };

olcb_event_id olcb_event_range(olcb_event_id id, unsigned bits)
{
    const olcb_event_id mask = (UINT64_C(1) << bits) - 1;
    return (id >> bits & 1U) != 0 ? id & ~mask : id | mask;
}

bool olcb_event_in_range(olcb_event_id id, olcb_event_id range)
{
    const olcb_event_id ones = (range & 1U) != 0 ? range : ~range;
    const olcb_event_id mask = ones & ~(ones + 1);
    return ((id ^ range) & ~mask) == 0;
}

/* An entry for just that event, which knows its state, or else a range that holds it. */
static const olcb_event *find(const olcb_events *events, olcb_event_role role, olcb_event_id id)
{
    const olcb_event *range = NULL;
    for (size_t i = 0; i < events->config->table_size; i++) {
        const olcb_event *entry = &events->config->table[i];
        if (entry->role != role) {
            continue;
        }
        if (!entry->is_range && entry->id == id) {
            return entry;
        }
        if (entry->is_range && olcb_event_in_range(id, entry->id)) {
            range = entry;
        }
    }
    return range;
}

static uint16_t identified_mti(olcb_event_role role, olcb_event_state state)
{
    static const uint16_t mtis[2][3] = {
        {OLCB_MTI_PRODUCER_IDENTIFIED_UNKNOWN, OLCB_MTI_PRODUCER_IDENTIFIED_VALID,
         OLCB_MTI_PRODUCER_IDENTIFIED_INVALID},
        {OLCB_MTI_CONSUMER_IDENTIFIED_UNKNOWN, OLCB_MTI_CONSUMER_IDENTIFIED_VALID,
         OLCB_MTI_CONSUMER_IDENTIFIED_INVALID}};
    return mtis[role][state];
}

/* The entry for the Event ID that is all of the frame's data, or NULL. */
static const olcb_event *named(const olcb_events *events, olcb_event_role role,
                               const olcb_frame *frame)
{
    if (frame->length != OLCB_EVENT_ID_BYTES) {
        return NULL;
    }
    return find(events, role, olcb_get_bytes(frame->data, OLCB_EVENT_ID_BYTES));
}

/* EV 6.3, EV 6.4: the reply names the event itself, also one within a range. */
static void on_inquiry(olcb_events *events, olcb_event_role role, const olcb_frame *frame)
{
    const olcb_event *entry = named(events, role, frame);
    if (entry != NULL) {
        olcb_node_reply(events->reassembler.node, identified_mti(role, entry->state), 0,
                        olcb_get_bytes(frame->data, OLCB_EVENT_ID_BYTES), OLCB_EVENT_ID_BYTES);
    }
}

static void consume(const olcb_events *events, const uint8_t *data, size_t length)
{
    const olcb_events_config *config = events->config;
    if (config->consume != NULL) {
        config->consume(config->context, olcb_get_bytes(data, OLCB_EVENT_ID_BYTES),
                        data + OLCB_EVENT_ID_BYTES, length - OLCB_EVENT_ID_BYTES);
    }
}

static olcb_assembly *arriving(const olcb_events *events, const olcb_frame *frame)
{
    return olcb_reassembler_find(&events->reassembler, olcb_frame_source(frame),
                                 OLCB_MTI_EVENT_PAYLOAD_LAST);
}

/* Only an event that the node consumes takes an assembly. */
static void on_payload_start(olcb_events *events, const olcb_frame *frame)
{
    if (named(events, OLCB_CONSUMER, frame) != NULL) {
        olcb_reassemble(&events->reassembler, frame);
        if (arriving(events, frame) == NULL) {
            events->payloads_lost++;
        }
    }
}

static void on_payload(olcb_events *events, const olcb_frame *frame)
{
    const olcb_part part = olcb_fragment_part(frame);
    const bool well_formed = frame->length >= (part == OLCB_PART_LAST ? 1 : OLCB_FRAME_BYTES);
    olcb_assembly *assembly = arriving(events, frame);
    if (assembly != NULL && part != OLCB_PART_FIRST && well_formed) {
        const olcb_reassembled result = olcb_reassemble(&events->reassembler, frame);
        if (result.complete) {
            consume(events, result.message.data, result.message.length);
        }
        if (result.error == 0) {
            return;
        }
    }
    if (assembly != NULL) {
        assembly->source = 0;
        events->payloads_lost++;
    }
    if (part == OLCB_PART_FIRST) {
        on_payload_start(events, frame);
    }
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_events *events = context;
    const olcb_message message = olcb_fragment_content(frame);
    switch (message.mti) {
    case OLCB_MTI_INITIALIZATION_COMPLETE: /* EV 6 */
    case OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE:
        if (own && message.source == events->reassembler.node->alias) {
            events->cursor = 0;
            events->unidentified = events->config->table_size;
        }
        return true;
    case OLCB_MTI_IDENTIFY_EVENTS_GLOBAL: /* EV 6.2 */
    case OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED:
        events->unidentified = events->config->table_size;
        olcb_node_message_waits(events->reassembler.node, &events->client,
                                OLCB_MTI_PRODUCER_IDENTIFIED_UNKNOWN);
        return true;
    case OLCB_MTI_IDENTIFY_PRODUCER:
        on_inquiry(events, OLCB_PRODUCER, frame);
        return true;
    case OLCB_MTI_IDENTIFY_CONSUMER:
        on_inquiry(events, OLCB_CONSUMER, frame);
        return true;
    case OLCB_MTI_EVENT_REPORT: /* EV 6.1 */
        if (named(events, OLCB_CONSUMER, frame) != NULL) {
            consume(events, frame->data, frame->length);
        }
        return true;
    case OLCB_MTI_EVENT_PAYLOAD_LAST:
        on_payload(events, frame);
        return true;
    default:
        return false;
    }
}

static void event_frame(const olcb_events *events, olcb_frame *frame, uint16_t mti,
                        olcb_event_id id)
{
    olcb_message_start(frame, mti, events->reassembler.node->alias, 0);
    olcb_frame_append(frame, OLCB_EVENT_ID_BYTES, id);
}

static void offer_identification(const olcb_events *events, olcb_frame *frame)
{
    const olcb_event *entry = &events->config->table[events->cursor];
    uint16_t mti = identified_mti(entry->role, entry->state);
    if (entry->is_range) {
        mti = entry->role == OLCB_PRODUCER ? OLCB_MTI_PRODUCER_RANGE_IDENTIFIED
                                           : OLCB_MTI_CONSUMER_RANGE_IDENTIFIED;
    }
    event_frame(events, frame, mti, entry->id);
}

static uint16_t first_mti_of(const olcb_event_report *report)
{
    return report->length == 0 ? OLCB_MTI_EVENT_REPORT : OLCB_MTI_EVENT_PAYLOAD_FIRST;
}

/* EV 7: after the Event ID comes the payload, eight bytes at a time. */
static void offer_payload(const olcb_events *events, olcb_frame *frame)
{
    const olcb_event_report *report = events->first;
    const uint16_t done = (uint16_t)(events->offset - OLCB_EVENT_ID_BYTES);
    olcb_message piece = {OLCB_MTI_EVENT_PAYLOAD_LAST, events->reassembler.node->alias, 0,
                          (uint16_t)(report->length - done), report->payload + done};
    if (piece.length > OLCB_FRAME_BYTES) {
        piece.mti = OLCB_MTI_EVENT_PAYLOAD_MIDDLE;
        piece.length = OLCB_FRAME_BYTES;
    }
    olcb_message_frame(frame, &piece);
}

static olcb_offer offer(void *context, olcb_frame *frame)
{
    olcb_events *events = context;
    while (olcb_reassembler_expire(&events->reassembler) != 0) {
        events->payloads_lost++;
    }
    if (events->offset > 0) {
        offer_payload(events, frame);
        return OLCB_OFFER_IN_TURN;
    }
    const olcb_node *node = events->reassembler.node;
    if (!node->initialized) { /* EV 5; the table may have changed, too */
        return OLCB_OFFER_NONE;
    }
    if (events->unidentified > 0) { /* EV 6: advertise, and only then produce */
        offer_identification(events, frame);
    } else if (events->first != NULL && olcb_node_may_start(node, first_mti_of(events->first))) {
        event_frame(events, frame, first_mti_of(events->first), events->first->id);
    } else {
        return OLCB_OFFER_NONE;
    }
    return OLCB_OFFER_IN_TURN;
}

static void finish_report(olcb_events *events)
{
    events->first->pending = false;
    events->first = events->first->next;
    events->offset = 0;
}

static void sent(void *context, const olcb_frame *frame)
{
    olcb_events *events = context;
    const uint16_t mti = olcb_frame_mti(frame);
    if (mti == OLCB_MTI_EVENT_REPORT || mti == OLCB_MTI_EVENT_PAYLOAD_LAST) {
        finish_report(events);
    } else if (olcb_mti_is_payload(mti)) {
        events->offset += frame->length;
    } else {
        /* The cursor goes round, so a request that comes midway is met in full. */
        events->unidentified--;
        if (++events->cursor == events->config->table_size) {
            events->cursor = 0;
        }
    }
}

static void peer_gone(void *context, const olcb_departure *departure)
{
    olcb_events *events = context;
    events->payloads_lost += (uint16_t)olcb_reassembler_forget(&events->reassembler, departure);
    if (departure->cause == OLCB_OWN_ALIAS_RESET) {
        events->offset = 0;
    }
    while (departure->cause == OLCB_NODE_REMOVED && events->first != NULL) {
        finish_report(events);
        events->reports_lost++;
    }
}

void olcb_events_init(olcb_events *events, olcb_node *node, const olcb_events_config *config)
{
    static const olcb_handlers handlers = {hear, offer, sent, peer_gone};
    *events = (olcb_events){.config = config};
    olcb_reassembler_init(&events->reassembler, node, config->assemblies, config->count,
                          (uint8_t *)config->buffers, OLCB_EVENT_BUFFER_BYTES);
    node->protocols |= OLCB_PROTOCOL_EVENTS;
    olcb_clients_attach(&node->clients, &events->client, &handlers, events);
}

bool olcb_events_produce(olcb_events *events, olcb_event_report *report, olcb_event_id id,
                         const uint8_t *payload, size_t length)
{
    const bool is_ours =
        id >> 48 == AUTOMATICALLY_ROUTED || find(events, OLCB_PRODUCER, id) != NULL;
    if (report->pending || length > OLCB_EVENT_PAYLOAD_BYTES || !is_ours) {
        return false;
    }
    *report = (olcb_event_report){true, id, payload, (uint16_t)length, NULL};
    olcb_event_report **end = &events->first;
    while (*end != NULL) {
        end = &(*end)->next;
    }
    *end = report;
    olcb_node_message_waits(events->reassembler.node, &events->client, first_mti_of(report));
    return true;
}
