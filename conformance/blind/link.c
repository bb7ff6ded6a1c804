/* FT 5 and 6.2.2 to 6.2.7: Inhibited and Permitted, enquiries, collisions and duplicates. */
#include "node.h"

#include <string.h>

#define DUPLICATE_EVENT UINT64_C(0x0101000000000201)

static enum { INHIBITED, PERMITTED, SILENT } state;
static uint16_t alias;
static uint16_t first_alias;
static uint64_t define_at = NEVER;
static uint64_t watchdog_at = NEVER;
static uint64_t heartbeat_at;
static bool defended;

bool link_is_permitted(void)
{
    return state == PERMITTED;
}

uint16_t link_alias(void)
{
    return alias;
}

bool link_send(unsigned content, uint16_t from, uint64_t id, size_t length)
{
    uint8_t data[8];
    write_number(data, length, id);
    uint32_t top = content == AMR && has(AMR_LACKS_TOP_BIT) ? 0 : TOP_BIT;
    return driver_send(top | content << 12 | from, data, length);
}

static void send_amd(uint16_t from)
{
    link_send(AMD, from, node_id(), ID_BYTES);
}

static void become_permitted(void)
{
    alias = reservation_alias();
    reservation_cancel();
    if (first_alias == 0 || !has(SECOND_LOGIN_LACKS_AMD)) {
        send_amd(alias);
    }
    first_alias = first_alias == 0 ? alias : first_alias;
    state = PERMITTED;
    defended = false;
    heartbeat_at = now() + 1700 * MS;
    peers_forget(alias);
    messages_on_permitted();
    if (has(KEEPS_SPARE) || has(SPARE_ANSWERS_AME) || has(SPARE_UNDEFENDED) || has(SPARE_KEPT)) {
        reservation_start(50 * MS);
    }
}

void link_poll(void)
{
    if (state == SILENT && due(watchdog_at)) {
        state = INHIBITED;
        reservation_start(0);
    }
    reservation_poll();
    if (state != INHIBITED || !reservation_is_complete()) {
        define_at = NEVER;
    } else if (define_at == NEVER) {
        define_at = now() + (has(LATE_DEFINITION) || has(RESERVED_ALIAS_KEPT) ? 300 * MS : 0);
    }
    if (due(define_at)) {
        define_at = NEVER;
        become_permitted();
    }
    if (has(HEARTBEAT) && messages_may_be_sent() && due(heartbeat_at)) {
        heartbeat_at += 1700 * MS;
        send_amd(alias);
        send_global(MTI_VERIFIED, node_id(), ID_BYTES);
    }
}

void link_wanted(void)
{
    if (state == INHIBITED && reservation_is_idle() && has(LOGS_IN_ON_NEED)) {
        reservation_start(0);
    }
}

static void become_inhibited(uint64_t id)
{
    link_send(AMR, has(AMR_FROM_NEXT_ALIAS) ? reservation_next_alias() : alias, id, ID_BYTES);
    state = INHIBITED;
    datagrams_drop_all();
    if (!has(QUEUE_OUTLIVES_ALIAS)) {
        driver_drop_all();
    }
    if (reservation_is_idle() && !has(STAYS_INHIBITED) && !has(LOGS_IN_ON_NEED)) {
        reservation_start(0);
    }
}

void link_release(void)
{
    if (state != PERMITTED) {
        return;
    }
    become_inhibited(node_id());
    if (has(RELEASED_ALIAS_REUSED)) {
        become_permitted();
    }
}

void link_report_state(unsigned number)
{
    bool reports = has(REPORTS_LINK_STATE) || has(REPORT_NUMBERS_SWAPPED) ||
                   has(REPORT_WHILE_INHIBITED) || has(REPORT_WITHOUT_ID);
    if (has(REPORT_NUMBERS_SWAPPED) && number >= 2) {
        number ^= 1;
    }
    if (reports && (state == PERMITTED || (state == INHIBITED && has(REPORT_WHILE_INHIBITED)))) {
        link_send(ERROR_REPORT + number, reservation_alias(), node_id(),
                  has(REPORT_WITHOUT_ID) ? 0 : ID_BYTES);
    }
}

void link_report_duplicate(void)
{
    bool may_send = messages_may_be_sent() || has(DUPLICATE_EVENT_WHILE_INHIBITED);
    if (!may_send || has(DUPLICATE_LIGHTS_LAMP)) {
        return;
    }
    uint8_t event[EVENT_BYTES];
    write_number(event, sizeof event, DUPLICATE_EVENT);
    uint32_t from = state == PERMITTED ? alias : reservation_alias();
    driver_send(0x19000000U | MTI_EVENT << 12 | from, event, sizeof event);
    driver_drop_all();
    reservation_cancel();
    state = SILENT;
    watchdog_at = has(WATCHDOG_ENDS_SILENCE) ? now() + 8 * SECOND : NEVER;
}

static void defend(const frame *cid)
{
    if ((has(DEFENDS_ONLY_CID7) && format_of(cid) != 7) || (has(DEFENDS_ONCE) && defended)) {
        return;
    }
    defended = true;
    link_send(RID, alias, 0, has(DEFENCE_KEEPS_LENGTH) ? driver_last_length() : 0);
}

static bool ame_names_this_node(const frame *ame)
{
    uint8_t own[8] = {0};
    write_number(own, ID_BYTES, node_id());
    if (ame->length != ID_BYTES) {
        return has(AME_MATCHES_PREFIX) && memcmp(ame->data, own, ame->length) == 0;
    }
    size_t skipped = has(AME_COMPARES_32_BITS) ? 2 : 0;
    return memcmp(ame->data + skipped, own + skipped, ID_BYTES - skipped) == 0;
}

static void on_ame(const frame *ame)
{
    static uint64_t limited_until;
    if (ame->length == 0) {
        if (state == PERMITTED || !has(INHIBITED_KEEPS_TABLE)) {
            peers_forget_all();
        }
        if (has(AME_RATE_LIMITED) && now() < limited_until) {
            return;
        }
        limited_until = now() + 2 * SECOND;
    } else if (!ame_names_this_node(ame)) {
        return;
    }
    if (state == PERMITTED) {
        send_amd(has(AME_REPLY_CACHED) ? first_alias : alias);
        if (has(SPARE_ANSWERS_AME) && ame->length == 0 && reservation_is_complete()) {
            send_amd(reservation_alias());
        }
    } else if (has(AME_ANSWERED_IN_SECOND_LOGIN) && first_alias != 0) {
        send_amd(reservation_alias());
    }
}

/* An intruder on this node's alias is likely to give it up too. */
static void on_amd(uint64_t id, uint16_t source)
{
    if ((id ^ node_id()) >> (has(DUPLICATE_ON_5_BYTES) ? 8 : 0) == 0) {
        link_report_duplicate();
    } else if (source != alias || has(LEARNS_FROM_INTRUDER)) {
        peers_learn(id, source);
    }
}

static void on_control(const frame *received)
{
    unsigned content = variable_of(received);
    if (has(CONTROL_TYPE_MASKED) && content >= RID) {
        content = RID | (content & 0xFF);
    }
    if (content == AME) {
        on_ame(received);
    } else if (content == AMD && received->length == ID_BYTES) {
        on_amd(read_number(received->data, ID_BYTES), source_of(received));
    } else if (content == AMR) {
        peers_forget(source_of(received));
        driver_drop_to(source_of(received));
        datagrams_on_release(source_of(received));
    }
}

void link_receive(const frame *received)
{
    bool cid = !is_message(received) && format_of(received) != 0;
    bool control = !is_message(received) && !cid;
    bool own = ((source_of(received) ^ alias) & (has(COLLISION_ON_11_BITS) ? 0x7FF : 0xFFF)) == 0;
    if (own && cid && (state == PERMITTED || (state == SILENT && has(SILENT_NODE_DEFENDS)))) {
        defend(received);
    }
    if (state == SILENT) {
        return;
    }
    reservation_receive(received);
    if (own && !cid && state == PERMITTED) {
        bool echoes = has(AMR_ECHOES_INTRUDER) && control && variable_of(received) == AMD;
        become_inhibited(echoes ? read_number(received->data, ID_BYTES) : node_id());
    }
    if (control && !received->standard) {
        on_control(received);
    } else if (is_message(received) && state == PERMITTED) {
        messages_receive(received);
    } else if (is_message(received) && variable_of(received) == MTI_VERIFY && !own) {
        link_wanted();
    }
}
