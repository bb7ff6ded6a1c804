#include "node.h"

enum { STRINGS = 6, FIRST_USER_STRING = 4 };

/* SN 5.1, without the terminating null. */
static const size_t limits[STRINGS] = {40, 40, 20, 20, 62, 63};
static const char *const strings[STRINGS] = {"lccspec", "Test node", "1", "1.0", "Proof", "Bench"};

static size_t put_string(uint8_t *out, size_t index)
{
    const char *text = LEGAL(UTF8_INFO) && index == 4 ? "Gleis S\xC3\xBC"
                                                        "d <\"&>"
                                                      : strings[index];
    size_t length = LEGAL(EMPTY_INFO) ? 0 : strlen(text);
    memcpy(out, text, length);
    if (LEGAL(LONGEST_INFO) || FAULT_AT(INFO_STRING_TOO_LONG, index)) {
        length = limits[index] + (FAULT(INFO_STRING_TOO_LONG) ? 1 : 0);
        memset(out, 'a' + (int)index, length);
    }
    out[length] = 0;
    return length + 1;
}

static size_t put_payload(uint8_t *out, olcb_alias asker)
{
    static unsigned replies;
    size_t length = 0;
    for (size_t i = 0; i < STRINGS; i++) {
        if (i == 0) {
            out[length++] = FAULT(INFO_MAKER_VERSION) ? (uint8_t)fault_value()
                                                      : (LEGAL(INFO_VERSION_ONE) ? 1 : 4);
        } else if (i == FIRST_USER_STRING && !FAULT(INFO_WITHOUT_USER_VERSION)) {
            out[length++] = FAULT(INFO_USER_VERSION) ? (uint8_t)fault_value()
                                                     : (LEGAL(INFO_VERSION_ONE) ? 1 : 2);
        }
        length += FAULT_AT(INFO_WITHOUT_STRING, i) ? 0 : put_string(out + length, i);
    }
    if (FAULT(INFO_CHANGES) || FAULT(INFO_DEPENDS_ON_ASKER)) {
        out[length - 2] = (uint8_t)('a' + (FAULT(INFO_CHANGES) ? replies++ : asker) % 23);
    }
    if (FAULT(INFO_PADDED)) {
        out[length++] = 'x';
    }
    return FAULT(INFO_UNTERMINATED) ? length - 1 : length;
}

/* SN 6.2 */
void info_reply(node *self, olcb_alias to)
{
    static usec busy_until;
    static unsigned askers;
    uint8_t payload[300];
    size_t length = put_payload(payload, to);
    if ((FAULT(INFO_CHANGES_AFTER) && now > MS(fault_value())) ||
        (FAULT(INFO_CHANGES_WITH_ALIAS) && self->collisions > 0)) {
        payload[length - 2]++;
    }
    askers = now < busy_until ? askers + 1 : 1;
    busy_until = now + MS(10);
    if (FAULT(INFO_ASKERS) && askers > fault_value()) {
        return;
    }
    size_t piece = LEGAL(INFO_IN_MESSAGES_OF) ? LEGAL_VALUE(INFO_IN_MESSAGES_OF) : length;
    usec delay = reply_delay();
    usec pause = FAULT(INFO_OUTLIVES_TERMINATE) ? MS(200) : 0;
    piece = FAULT(INFO_OUTLIVES_TERMINATE) ? 6 : piece;
    self->info_until = now + MS(30);
    self->inquiries_behind_info = 0;
    for (size_t sent = 0; sent < length; sent += piece) {
        post_addressed(self, OLCB_MTI_NODE_INFO_REPLY, to, payload + sent,
                       length - sent < piece ? length - sent : piece, delay);
        delay += pause;
    }
}
