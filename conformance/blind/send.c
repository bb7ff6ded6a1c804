/* MN 7.3 and 3.6: messages into frames, and back to this node where they concern it. */
#include "node.h"

#include <string.h>

enum { PART_BYTES = 6, LOOPBACK_FRAMES = 256 };

static const char error_text[] = "see the manual";

static frame loopback[LOOPBACK_FRAMES];
static size_t loopback_length;
static uint16_t last_temporary_error;

void send_frame(unsigned format, uint16_t variable, const uint8_t *data, size_t length,
                uint64_t gap)
{
    frame made = {.id = TOP_BIT | MESSAGE_BIT | format << 24 | (uint32_t)variable << 12 |
                        link_alias(),
                  .length = (uint8_t)length};
    memcpy(made.data, data, length);
    bool to_self = destination_of(&made) == link_alias();
    bool own_verify = format == FORMAT_MESSAGE && variable == MTI_VERIFY;
    if (!to_self || !has(QUIET_LOOPBACK)) {
        driver_queue(&made, gap);
    }
    if (((to_self && !has(NO_LOOPBACK_ADDRESSED)) || (own_verify && !has(NO_LOOPBACK_GLOBAL))) &&
        loopback_length < LOOPBACK_FRAMES) {
        loopback[loopback_length++] = made;
    }
}

void send_poll(void)
{
    for (size_t i = 0; i < loopback_length && link_is_permitted(); i++) {
        messages_receive(&loopback[i]);
    }
    loopback_length = 0;
}

void send_global(uint16_t mti, uint64_t content, size_t length)
{
    uint8_t data[8];
    write_number(data, length, content);
    send_frame(FORMAT_MESSAGE, mti, data, length, 0);
}

void send_part(uint16_t mti, uint16_t to, unsigned marks, const uint8_t *data, size_t length,
               uint64_t gap)
{
    uint8_t bytes[8];
    write_number(bytes, 2, marks << 8 | (has(REPLY_ALIAS_ON_11_BITS) ? to & 0x7FFU : to));
    memcpy(bytes + 2, data, length);
    send_frame(FORMAT_MESSAGE, mti, bytes, 2 + length, gap);
}

void send_addressed(uint16_t mti, uint16_t to, const uint8_t *data, size_t length)
{
    size_t at = 0;
    do {
        size_t part = length - at < PART_BYTES ? length - at : PART_BYTES;
        unsigned marks = (at > 0 ? NOT_FIRST : 0U) | (at + part < length ? NOT_LAST : 0U);
        send_part(mti, to, marks, data + at, part, 0);
        at += part;
    } while (at < length);
}

static void send_error(uint16_t mti, uint16_t to, uint32_t fields, size_t length)
{
    uint8_t data[4 + sizeof error_text];
    write_number(data, length, fields);
    memcpy(data + length, error_text, sizeof error_text);
    send_addressed(mti, to, data, length + (has(ERRORS_WITH_TEXT) ? sizeof error_text : 0));
}

static uint32_t code_to_send(uint16_t code)
{
    if ((code & ERROR_TEMPORARY) != 0) {
        last_temporary_error = code;
    }
    return has(GENERAL_ERROR_CODES) ? code & 0xF000U : code;
}

void send_oir(uint16_t to, uint16_t code, uint16_t mti)
{
    static uint16_t first_mti;
    static uint64_t counted_until;
    static unsigned count;

    if (now() >= counted_until) {
        counted_until = now() + SECOND;
        count = 0;
    }
    count++;
    if (has(OIR_RATE_LIMITED) && count > 4) {
        return;
    }
    first_mti = first_mti == 0 ? mti : first_mti;
    if (has(OIR_MTI_SET_ONCE)) {
        mti = first_mti;
    } else if (has(OIR_MTI_IN_8_BITS)) {
        mti &= 0xFF;
    }
    if (has(OIR_CODE_ACCUMULATES)) {
        code |= last_temporary_error;
    }
    send_error(MTI_OIR, to, code_to_send(code) << 16 | mti, 4);
}

void send_datagram_rejected(uint16_t to, uint16_t code)
{
    uint32_t sent = code_to_send(code);
    if (has(REJECTION_LITTLE_ENDIAN)) {
        sent = (sent & 0xFF) << 8 | sent >> 8;
    }
    send_error(MTI_DATAGRAM_REJECTED, to, sent, 2);
}
