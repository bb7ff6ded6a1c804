/* EV 4 to 7. The producers are one block of Event IDs, and the consumers another. */
#include "node.h"

static bool identified; /* the first producer, which makes the reports */
static unsigned reports;
static uint64_t input_changes_at;

static uint64_t block_size(void)
{
    return has(MANY_EVENTS) ? 128 : 4;
}

static uint64_t first_producer(void)
{
    return node_id() << 16 | 0x0100;
}

static uint64_t first_consumer(void)
{
    return node_id() << 16 | (has(MANY_EVENTS) ? 0x0200 : 0x0210);
}

static bool is_consumed(uint64_t event)
{
    return event - first_consumer() < block_size();
}

static void identify_producer(uint64_t event)
{
    bool first = event == first_producer();
    uint16_t mti = first && reports > 0 ? MTI_PRODUCER_VALID : MTI_PRODUCER_UNKNOWN;
    if (first && has(STATE_COUNTS_UP)) {
        mti = (uint16_t)(MTI_PRODUCER_VALID + reports % 4);
    }
    send_global(mti, event, EVENT_BYTES);
}

static void identify_producers(uint64_t skipped)
{
    if (has(EVENT_RANGES)) {
        send_global(MTI_PRODUCER_RANGE, first_producer() + block_size() - 1, EVENT_BYTES);
        return;
    }
    for (uint64_t i = skipped; i < block_size(); i++) {
        identify_producer(first_producer() + i);
    }
}

static void identify_consumers(void)
{
    if (has(EVENT_RANGES) || has(CONSUMER_RANGE_UNMASKED)) {
        uint64_t mask = has(CONSUMER_RANGE_UNMASKED) ? 0 : block_size() - 1;
        send_global(MTI_CONSUMER_RANGE, first_consumer() | mask, EVENT_BYTES);
        return;
    }
    for (uint64_t i = 0; i < block_size(); i++) {
        send_global(MTI_CONSUMER_UNKNOWN, first_consumer() + i, EVENT_BYTES);
    }
}

void events_on_initialized(void)
{
    input_changes_at = now() + 900 * MS;
    if (identified && has(NOT_IDENTIFIED_AGAIN)) {
        return;
    }
    identified = !has(IDENTIFIES_ON_NEED);
    if (identified) {
        identify_producers(0);
    }
    identify_consumers();
}

static void ensure_identified(void)
{
    if (!identified) {
        identified = true;
        identify_producer(first_producer());
    }
}

void events_produce(void)
{
    ensure_identified();
    reports++;
    send_global(MTI_EVENT, first_producer(), EVENT_BYTES);
}

void events_produce_payload(void)
{
    static const uint8_t reading[16] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};
    uint64_t gap = has(PAYLOAD_FRAME_PER_TICK) ? 100 * MS : 0;
    ensure_identified();
    send_global(MTI_PAYLOAD_FIRST, first_producer() + (has(PAYLOAD_EVENT_UNLISTED) ? 0x800 : 0),
                EVENT_BYTES);
    send_frame(FORMAT_MESSAGE, MTI_PAYLOAD_MIDDLE, reading, 8, gap);
    if (has(PAYLOAD_ENDS_EMPTY)) {
        send_frame(FORMAT_MESSAGE, MTI_PAYLOAD_MIDDLE, reading + 8, 8, gap);
    }
    send_frame(FORMAT_MESSAGE, MTI_PAYLOAD_LAST, reading + 8, has(PAYLOAD_ENDS_EMPTY) ? 0 : 8, gap);
}

void events_poll(void)
{
    if (has(PRODUCES_UNASKED) && messages_may_be_sent() && due(input_changes_at)) {
        input_changes_at = now() + 900 * MS;
        events_produce();
    }
}

static void on_identify_events(bool addressed)
{
    static bool asked_before;
    identify_producers(has(IDENTIFY_CURSOR_STICKS) && asked_before && !addressed ? 1 : 0);
    asked_before = true;
    if (!addressed || !has(ADDRESSED_OMITS_CONSUMERS)) {
        identify_consumers();
    }
}

static void on_identify_producer(uint64_t event)
{
    uint64_t index =
        (event - first_producer()) & (has(PRODUCER_ON_32_BITS) ? UINT32_MAX : UINT64_MAX);
    if (index < block_size() - (has(LAST_PRODUCER_UNSEARCHED) ? 1 : 0)) {
        identify_producer(event);
    }
}

static void on_identify_consumer(uint64_t event)
{
    if (is_consumed(event) ||
        (has(ONE_TABLE_FOR_BOTH) && event - first_producer() < block_size())) {
        send_global(MTI_CONSUMER_UNKNOWN, event, EVENT_BYTES);
    }
}

static void consume(void)
{
    if (has(OUTPUT_PULSE_BLOCKS)) {
        driver_stall(SECOND);
    }
    if (has(CONSUMER_GIVES_FEEDBACK)) {
        events_produce();
    }
}

/* The payload itself is of no use to the consumers. */
static void on_payload(const message *part, uint64_t event)
{
    static bool under_way[ALIASES];
    static unsigned under_way_count;
    if (part->mti == MTI_PAYLOAD_FIRST && is_consumed(event) && !under_way[part->source]) {
        under_way[part->source] = true;
        under_way_count++;
        if (under_way_count > 1 && has(OVERLAPPED_PAYLOAD_HANGS)) {
            driver_hang();
        }
    } else if (part->mti == MTI_PAYLOAD_LAST && under_way[part->source]) {
        under_way[part->source] = false;
        under_way_count--;
        consume();
    }
}

bool events_receive(const message *received)
{
    uint64_t event = received->length == EVENT_BYTES ? read_number(received->data, EVENT_BYTES) : 0;
    switch (received->mti) {
    case MTI_IDENTIFY_EVENTS:
    case MTI_IDENTIFY_EVENTS_ADDRESSED:
        on_identify_events(received->mti == MTI_IDENTIFY_EVENTS_ADDRESSED);
        return true;
    case MTI_IDENTIFY_PRODUCER:
        on_identify_producer(event);
        return true;
    case MTI_IDENTIFY_CONSUMER:
        on_identify_consumer(event);
        return true;
    case MTI_EVENT:
        if (is_consumed(event)) {
            consume();
        }
        return true;
    case MTI_PAYLOAD_FIRST:
    case MTI_PAYLOAD_MIDDLE:
    case MTI_PAYLOAD_LAST:
        on_payload(received, event);
        return true;
    case MTI_LEARN_EVENT:
        if (has(LEARN_EVENT_HANGS)) {
            driver_hang();
        }
        return true;
    default:
        return false;
    }
}
