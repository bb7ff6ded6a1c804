/* MN 3: initialization, the mandatory interactions, and handing on the rest. */
#include "node.h"

#include <string.h>

enum { CLAIMS_SIMPLE = 0x80, CLAIMS_DATAGRAMS = 0x40, CLAIMS_EVENTS = 0x04, CLAIMS_INFO = 0x10 };

static bool initialized;
static uint64_t initialize_at = NEVER;
static uint64_t verified_at = NEVER;
static uint64_t id_damage; /* the bits that an overrun has changed */
static uint16_t filter_alias;

bool messages_may_be_sent(void)
{
    return initialized && link_is_permitted();
}

void messages_overwrite_id(uint8_t byte)
{
    id_damage = (byte ^ node_id() >> 40) << 40;
}

static void send_own_id(uint16_t mti, uint64_t id)
{
    uint8_t data[ID_BYTES];
    for (size_t i = 0; i < ID_BYTES; i++) {
        data[has(ID_LITTLE_ENDIAN_IN_MESSAGES) ? i : ID_BYTES - 1 - i] = (uint8_t)(id >> 8 * i);
    }
    send_frame(FORMAT_MESSAGE, has(SIMPLE_NODE) ? mti | MTI_SIMPLE_NODE : mti, data, ID_BYTES, 0);
}

void messages_on_permitted(void)
{
    if (filter_alias == 0 || !has(DESTINATION_FILTER_STALE)) {
        filter_alias = link_alias();
    }
    verified_at = NEVER;
    if (has(RETRY_LOSES_INITIALIZATION) && reservation_was_retried()) {
        initialized = true;
    } else if (!initialized || has(INITIALIZES_AGAIN) || has(NOT_IDENTIFIED_AGAIN)) {
        initialized = false;
        initialize_at = now() + (has(LATE_INITIALIZATION) ? 1200 * MS : 0) +
                        (has(ANSWERS_BEFORE_INITIALIZED) ? 300 * MS : 0);
    }
}

static void initialize(void)
{
    initialized = true;
    if (has(IDENTIFIES_BEFORE_INITIALIZED)) {
        events_on_initialized();
    }
    send_own_id(MTI_INITIALIZED, node_id());
    events_on_initialized();
    if (has(ASKS_WHO_IS_THERE)) {
        link_send(AME, link_alias(), 0, 0);
        send_global(MTI_VERIFY, 0, 0);
    }
}

void messages_poll(void)
{
    if (link_is_permitted() && !initialized && due(initialize_at)) {
        initialize();
    }
    if (link_is_permitted() && due(verified_at)) {
        verified_at = NEVER;
        send_own_id(MTI_VERIFIED, node_id());
    }
}

static void answer_verify(void)
{
    if (!has(COMBINES_VERIFIES)) {
        send_own_id(MTI_VERIFIED, node_id() ^ id_damage);
    } else if (verified_at == NEVER) {
        verified_at = now() + 300 * MS;
    }
}

static bool names_this_node(const message *verify)
{
    uint64_t id = read_number(verify->data, verify->length);
    uint64_t compared = has(VERIFY_SKIPS_FIRST_BYTE) ? 0xFFFFFFFFFF : UINT64_MAX;
    if (has(VERIFY_COMPARES_SIGNED) && (id & 0x808080808080) != 0) {
        return false;
    }
    return verify->length == ID_BYTES && ((id ^ node_id()) & compared) == 0;
}

static void on_global_verify(const message *verify)
{
    static bool last_was_for_another;
    bool stale = has(VERIFY_READS_STALE_BYTES) && last_was_for_another;
    last_was_for_another = verify->length > 0 && !names_this_node(verify);
    if (verify->length == 0 ? !stale : !last_was_for_another) {
        answer_verify();
    }
}

static void on_node_id(const message *received)
{
    static bool reported;
    uint64_t id = read_number(received->data, received->length);
    uint64_t compared = has(DUPLICATE_ON_3_BYTES) ? 0xFFFFFF : UINT64_MAX;
    if (received->length != ID_BYTES) {
        return;
    }
    if (((id ^ node_id()) & compared) != 0) {
        peers_learn(id, received->source);
    } else if (!has(RUNS_ON_AFTER_DUPLICATE)) {
        link_report_duplicate();
    } else if (!reported) {
        reported = true;
        send_global(MTI_EVENT, 0x0101000000000201, EVENT_BYTES);
    }
}

static void on_global(const message *received)
{
    uint16_t full_mti = received->mti & (uint16_t)~MTI_SIMPLE_NODE;
    if (received->mti == MTI_VERIFY) {
        on_global_verify(received);
    } else if (full_mti == MTI_VERIFIED || full_mti == MTI_INITIALIZED) {
        on_node_id(received);
    } else if (!events_receive(received) && has(UNKNOWN_EVENT_MESSAGE_REJECTED) &&
               (received->mti & MTI_HAS_EVENT) != 0) {
        send_oir(received->source, ERROR_UNKNOWN_MTI, received->mti);
    }
}

static void answer_inquiry(const message *inquiry)
{
    static uint64_t pending_until;
    if (has(ONE_INQUIRY_AT_A_TIME) && now() < pending_until) {
        return;
    }
    pending_until = now() + 10 * MS;

    uint8_t flags[14] = {0};
    flags[0] = (uint8_t)((has(SIMPLE_NODE) ? CLAIMS_SIMPLE : 0) |
                         (has(NO_DATAGRAMS) ? 0 : CLAIMS_DATAGRAMS) |
                         (has(FLAGS_OMIT_EVENTS) ? 0 : CLAIMS_EVENTS));
    flags[1] = has(FLAGS_OMIT_INFO) ? 0 : CLAIMS_INFO;
    if (has(FLAGS_TAIL_UNSET)) {
        memcpy(flags + 3, datagrams_last_frame() + 5, 3);
    }
    if (has(LONG_FLAGS)) {
        send_addressed(MTI_PROTOCOLS, inquiry->source, flags, sizeof flags);
        return;
    }
    unsigned copied = (has(REPLY_COPIES_FRAMING) ? NOT_LAST : 0U) |
                      (has(REPLY_COPIES_RESERVED_BITS) ? RESERVED_BITS : 0U);
    send_part(MTI_PROTOCOLS, inquiry->source, inquiry->marks & copied, flags,
              has(SHORT_FLAGS) ? 2 : 6, 0);
}

static void on_request(const message *request)
{
    if (request->mti == MTI_VERIFY_ADDRESSED) {
        if (!has(ADDRESSED_VERIFY_COMPARES_ID) || request->length == 0 ||
            names_this_node(request)) {
            answer_verify();
        }
    } else if (request->mti == MTI_PROTOCOL_INQUIRY) {
        answer_inquiry(request);
    } else if (request->mti == MTI_INFO_REQUEST) {
        info_answer(request->source);
    } else if (request->mti == MTI_STREAM_REQUEST && has(STREAM_STUB_IS_SILENT)) {
        return;
    } else if (!events_receive(request)) {
        send_oir(request->source, ERROR_UNKNOWN_MTI, request->mti);
    }
}

static void on_reply(const message *reply)
{
    bool first = (reply->marks & NOT_FIRST) == 0;
    if (first && reply->mti == MTI_OIR && reply->length < 4 && has(SHORT_OIR_REJECTED)) {
        send_oir(reply->source, ERROR_PERMANENT, MTI_OIR);
    }
    if (first && reply->mti == MTI_PROTOCOLS && reply->length < 3 && has(SHORT_FLAGS_HANG)) {
        driver_hang();
    }
    if (first && reply->mti == MTI_TERMINATE) {
        datagrams_on_terminate(reply->source);
    }
    if (first || reply->mti == MTI_INFO) {
        requests_on_reply(reply);
    }
}

static bool is_reply(uint16_t mti)
{
    bool of_datagram = mti == MTI_DATAGRAM_OK || mti == MTI_DATAGRAM_REJECTED;
    return mti == MTI_OIR || mti == MTI_TERMINATE || mti == MTI_PROTOCOLS || mti == MTI_INFO ||
           (of_datagram && !has(NO_DATAGRAMS));
}

static void on_addressed(const frame *received)
{
    unsigned compared = has(DESTINATION_ON_8_BITS) ? 0x10FF : 0x1FFF;
    if (((destination_of(received) ^ filter_alias) & compared) != 0) {
        return;
    }
    message part = {.mti = variable_of(received),
                    .source = source_of(received),
                    .marks = received->data[0] & 0xF0,
                    .data = received->data + 2,
                    .length = received->length - 2U};
    unsigned passed_over = has(ANSWERS_LAST_FRAME) ? NOT_LAST : NOT_FIRST;
    if (has(EXTENDED_REQUEST_DROPPED)) {
        passed_over |= NOT_LAST;
    }
    if (is_reply(part.mti)) {
        on_reply(&part);
    } else if ((part.marks & passed_over) == 0) {
        on_request(&part);
    }
}

void messages_receive(const frame *received)
{
    uint16_t mti = variable_of(received);
    unsigned format = format_of(received);
    if (!initialized && !(has(ANSWERS_BEFORE_INITIALIZED) && mti == MTI_VERIFY)) {
        return;
    }
    if (is_datagram(received)) {
        datagrams_receive(received);
    } else if (format != FORMAT_MESSAGE && !(format == 0 && has(FORMAT_0_IS_MESSAGE))) {
        return;
    } else if ((mti & MTI_HAS_ADDRESS) != 0) {
        on_addressed(received);
    } else {
        on_global(&(message){.mti = mti,
                             .source = source_of(received),
                             .data = received->data,
                             .length = received->length});
    }
}
