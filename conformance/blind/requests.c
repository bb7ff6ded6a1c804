/* What the node sends of its own accord: it finds the alias, sends, and awaits the reply.
 * Requests of one kind to one node go in turn (DG 6.1, SN 6.2). */
#include "node.h"

#include <string.h>

enum { MOST_REQUESTS = 32, MOST_SENDS = 3 };

#define TIMEOUT (3500 * MS)

typedef struct {
    enum { READY, LOOKING_UP, AWAITING_REPLY, DONE } state;
    uint16_t mti;
    uint16_t alias;
    uint64_t id;
    uint8_t data[DATAGRAM_BYTES];
    size_t length;
    uint64_t deadline;
    unsigned sends;
    unsigned sections; /* of Simple Node Information, so far */
    unsigned strings_left;
} request;

static request requests[MOST_REQUESTS];
static size_t count;

void requests_add(uint16_t mti, uint64_t id, const uint8_t *data, size_t length)
{
    if (count < MOST_REQUESTS) {
        requests[count] = (request){.mti = mti, .id = id, .length = length};
        memcpy(requests[count++].data, data, length);
    }
}

static void send_in_small_frames(const request *it)
{
    send_frame(DATAGRAM_FIRST, it->alias, it->data, 0, 0);
    for (size_t at = 0; at < it->length; at += 3) {
        size_t left = it->length - at;
        send_frame(DATAGRAM_MIDDLE, it->alias, it->data + at, left < 3 ? left : 3, 0);
    }
    send_frame(DATAGRAM_LAST, it->alias, it->data, 0, 0);
}

static void send_datagram(const request *it)
{
    if (has(SMALL_DATAGRAM_FRAMES)) {
        send_in_small_frames(it);
        return;
    }
    if (it->length <= 8) {
        send_frame(DATAGRAM_SINGLE, it->alias, it->data, it->length, 0);
        return;
    }
    size_t at = has(RESEND_KEEPS_OFFSET) && it->sends > 0 ? (it->length - 1) / 8 * 8 : 0;
    for (; it->length - at > 8; at += 8) {
        send_frame(at == 0 ? DATAGRAM_FIRST : DATAGRAM_MIDDLE, it->alias, it->data + at, 8, 0);
    }
    bool unmarked = has(FULL_FRAME_NEVER_LAST) && it->length - at == 8;
    send_frame(unmarked ? DATAGRAM_MIDDLE : DATAGRAM_LAST, it->alias, it->data + at,
               it->length - at, 0);
}

static void send_terminate(uint16_t to)
{
    uint8_t data[4];
    bool swapped = has(TERMINATE_FIELDS_SWAPPED);
    write_number(data + (swapped ? 2 : 0), 2, ERROR_TEMPORARY);
    write_number(data + (swapped ? 0 : 2), 2, MTI_PROTOCOL_INQUIRY);
    send_addressed(MTI_TERMINATE, to, data, sizeof data);
}

static void send_to(request *it, uint16_t alias)
{
    it->alias = alias;
    it->deadline = now() + TIMEOUT;
    it->state = it->mti == MTI_DATAGRAM || it->mti == MTI_INFO_REQUEST ? AWAITING_REPLY : DONE;
    if (it->mti == MTI_DATAGRAM) {
        send_datagram(it);
        if (has(REPLY_TIMEOUT_IN_TICKS)) {
            it->deadline = next_tick(SECOND) + 2 * SECOND;
        }
    } else if (it->mti == MTI_TERMINATE) {
        send_terminate(alias);
    } else {
        send_addressed(it->mti, alias, it->data, 0);
    }
    it->sends++;
    if (has(LOOKS_UP_EVERY_TIME)) {
        peers_forget(alias);
    }
}

static void poll_addressed(request *it)
{
    bool keeps_alias = has(RESEND_TO_RELEASED_ALIAS) && it->sends > 0;
    uint16_t alias = keeps_alias ? it->alias : peers_alias_of(it->id);
    if (it->state == AWAITING_REPLY) {
        it->state = due(it->deadline) ? DONE : AWAITING_REPLY;
    } else if (it->state == READY && !due(it->deadline)) {
        return;
    } else if (alias != 0) {
        send_to(it, alias);
    } else if (it->state == READY) {
        it->state = LOOKING_UP;
        it->deadline = now() + TIMEOUT;
        peers_look_up(it->id);
    } else if (due(it->deadline)) {
        it->state = DONE;
        if (has(FAILED_LOOKUP_SENDS_TO_ZERO)) {
            send_to(it, 0);
        }
    }
}

static void poll_one(request *it)
{
    if (it->mti == MTI_VERIFY) {
        send_global(MTI_VERIFY, 0, 0);
    } else if (it->mti == MTI_EVENT) {
        events_produce();
    } else if (it->mti == MTI_PAYLOAD_FIRST) {
        events_produce_payload();
    } else {
        poll_addressed(it);
        return;
    }
    it->state = DONE;
}

void requests_poll(void)
{
    if (!messages_may_be_sent()) {
        return;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        request *it = &requests[i];
        bool has_turn = it->state != DONE;
        for (size_t earlier = 0; earlier < kept; earlier++) {
            has_turn =
                has_turn && (requests[earlier].mti != it->mti || requests[earlier].id != it->id);
        }
        if (has_turn) {
            poll_one(it);
        }
        if (it->state != DONE) {
            requests[kept++] = *it;
        }
    }
    count = kept;
}

static void on_datagram_reply(request *it, const message *reply)
{
    bool ok = reply->mti == MTI_DATAGRAM_OK;
    if (ok ? has(BARE_OK_JAMS_SENDER) && reply->length == 0
           : has(SHORT_REJECTION_JAMS_SENDER) && reply->length < 2) {
        it->deadline = NEVER;
        return;
    }
    uint8_t bytes[2] = {0};
    memcpy(bytes, reply->data, reply->length < 2 ? reply->length : 2);
    uint64_t code = read_number(bytes, 2);
    bool temporary =
        has(PERMANENT_ONLY_IF_EXACT) ? code != ERROR_PERMANENT : (code & 0xF000) == ERROR_TEMPORARY;
    bool again = !ok && temporary && it->sends < MOST_SENDS && !has(NEVER_RESENDS);
    it->state = again ? READY : DONE;
    it->deadline = now() + 150 * MS;
}

/* SN 5.2: each of the two sections starts with the number of its strings, or with 1. */
static void on_info(request *it, const message *reply)
{
    for (size_t i = 0; i < reply->length && it->deadline != NEVER; i++) {
        uint8_t byte = reply->data[i];
        if (it->strings_left > 0) {
            it->strings_left -= byte == 0 ? 1 : 0;
        } else {
            unsigned usual = it->sections++ == 0 ? 4 : 2;
            it->strings_left = byte > usual ? byte : usual;
            if (byte > usual && has(LATER_VERSION_JAMS_ASKER)) {
                it->deadline = NEVER;
            }
        }
        if (it->sections == 2 && it->strings_left == 0) {
            it->state = DONE;
        }
    }
    if (it->deadline != NEVER) {
        it->deadline = now() + TIMEOUT;
    }
    if (has(FIRST_MESSAGE_ENDS_WAIT) && (reply->marks & NOT_LAST) == 0) {
        it->state = DONE;
    }
}

/* An error that names no MTI, or only its low 12 bits, may be about this request. */
static bool is_error_about(const message *reply, uint16_t mti)
{
    return (reply->mti == MTI_OIR || reply->mti == MTI_TERMINATE) &&
           (reply->length < 4 || ((read_number(reply->data + 2, 2) ^ mti) & 0xFFF) == 0);
}

void requests_on_reply(const message *reply)
{
    bool of_datagram = reply->mti == MTI_DATAGRAM_OK || reply->mti == MTI_DATAGRAM_REJECTED;
    bool from_anyone = reply->mti == MTI_DATAGRAM_OK && has(ANY_OK_FREES_SENDER);
    for (size_t i = 0; i < count; i++) {
        request *it = &requests[i];
        if (it->state != AWAITING_REPLY || (it->alias != reply->source && !from_anyone)) {
            continue;
        }
        if (it->mti == MTI_DATAGRAM && of_datagram) {
            on_datagram_reply(it, reply);
        } else if (it->mti == MTI_INFO_REQUEST && reply->mti == MTI_INFO) {
            on_info(it, reply);
        } else if (is_error_about(reply, it->mti)) {
            it->state = DONE;
        }
    }
}
