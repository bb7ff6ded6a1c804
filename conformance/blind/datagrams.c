/* DG 6 and 7: receiving datagrams. The node knows no type, so only their lengths are kept. */
#include "node.h"

#include <string.h>

enum { SMALL_POOL = 4, REPLY_PENDING_2_SECONDS = 0x81 };

typedef struct {
    uint64_t timeout_at;
    size_t length;
    unsigned frames;
    uint16_t source;
    bool lacks_buffer;
    bool locked;
} assembly;

static assembly started[ALIASES];
static size_t started_count;
static size_t leaked;
static frame last_frame;

const uint8_t *datagrams_last_frame(void)
{
    return last_frame.data;
}

static assembly *find(uint16_t source)
{
    unsigned compared = has(BUFFER_KEYED_ON_8_BITS) ? 0xFF : 0xFFF;
    for (size_t i = 0; i < started_count; i++) {
        if (has(ONE_SHARED_BUFFER) || ((started[i].source ^ source) & compared) == 0) {
            return &started[i];
        }
    }
    return NULL;
}

static void drop(assembly *it)
{
    *it = started[--started_count];
}

static bool pool_is_empty(void)
{
    return leaked >= SMALL_POOL;
}

static assembly *start(uint16_t source)
{
    bool buffer_taken = false;
    for (size_t i = 0; i < started_count; i++) {
        buffer_taken = buffer_taken || !started[i].lacks_buffer;
    }
    bool small = has(FIFTH_SOURCE_DROPPED);
    started[started_count] =
        (assembly){.source = source,
                   .lacks_buffer = small ? started_count >= SMALL_POOL
                                         : buffer_taken && has(ONE_DATAGRAM_BUFFER)};
    return &started[started_count++];
}

static void answer(uint16_t source, const assembly *whole)
{
    if (pool_is_empty() || (has(FIFTH_SOURCE_DROPPED) && whole->lacks_buffer) ||
        (has(EMPTY_DATAGRAM_IGNORED) && whole->length == 0) ||
        (has(FULL_DATAGRAM_IGNORED) && whole->length == DATAGRAM_BYTES) ||
        (has(NINE_FRAMES_AT_MOST) && whole->frames > 9)) {
        return;
    }
    if (whole->lacks_buffer) {
        send_datagram_rejected(source, ERROR_BUSY);
    } else if (whole->length > DATAGRAM_BYTES) {
        send_datagram_rejected(source, ERROR_ILL_FORMED);
    } else if (has(OK_FLAGS_HOLD_LENGTH)) {
        send_addressed(MTI_DATAGRAM_OK, source, (uint8_t[]){(uint8_t)whole->length}, 1);
    } else if (has(PROMISED_REPLY_NEVER_SENT)) {
        send_addressed(MTI_DATAGRAM_OK, source, (uint8_t[]){REPLY_PENDING_2_SECONDS}, 1);
    } else if (has(ACCEPTS_ANY_DATAGRAM)) {
        send_addressed(MTI_DATAGRAM_OK, source, (uint8_t[]){0}, 1);
    } else {
        send_datagram_rejected(source, ERROR_UNKNOWN_DATAGRAM);
    }
}

/* A new datagram has begun before the last frame of this one. */
static void abandon(assembly *it, const frame *intruder)
{
    bool single = format_of(intruder) == DATAGRAM_SINGLE;
    if (!single && has(DISORDER_IS_PERMANENT)) {
        send_datagram_rejected(source_of(intruder), ERROR_PERMANENT);
    } else if (it->frames > 0 && !(single && has(SINGLE_FRAME_ABORTS_QUIETLY))) {
        send_datagram_rejected(source_of(intruder), ERROR_NO_LAST_FRAME);
    }
    if (!single && has(RESTART_LEAKS_BUFFER)) {
        leaked++;
    }
    drop(it);
}

static void append(assembly *it, const frame *part)
{
    if (has(LONG_DATAGRAM_OVERWRITES_ID) && it->length <= DATAGRAM_BYTES &&
        it->length + part->length > DATAGRAM_BYTES) {
        messages_overwrite_id(part->data[DATAGRAM_BYTES - it->length]);
    }
    it->length += part->length;
    it->frames++;
    it->timeout_at = NEVER;
    if (has(ASSEMBLY_TIMES_OUT) || has(ASSEMBLY_TIMEOUT_SHORT)) {
        it->timeout_at = now() + (has(ASSEMBLY_TIMES_OUT) ? 3 : 2) * SECOND;
    }
}

static bool is_ignored(const frame *part)
{
    static uint64_t last_at;
    bool repeat = now() < last_at + SECOND && part->id == last_frame.id &&
                  part->length == last_frame.length &&
                  memcmp(part->data, last_frame.data, part->length) == 0;
    last_at = now();
    last_frame = *part;
    return (has(REPEAT_SUPPRESSED) && repeat && format_of(part) == DATAGRAM_SINGLE) ||
           (has(EMPTY_LAST_FRAME_IGNORED) && part->length == 0 && format_of(part) == DATAGRAM_LAST);
}

void datagrams_receive(const frame *received)
{
    uint16_t source = source_of(received);
    bool begins = format_of(received) == DATAGRAM_SINGLE || format_of(received) == DATAGRAM_FIRST;
    bool ends = format_of(received) == DATAGRAM_SINGLE || format_of(received) == DATAGRAM_LAST;
    bool unchecked = has(OTHERS_LAST_FRAME_REJECTED) && ends && !begins;
    if ((destination_of(received) != link_alias() && !unchecked) || is_ignored(received)) {
        return;
    }
    if (has(NO_DATAGRAMS)) {
        if (ends) {
            send_oir(source, ERROR_UNKNOWN_MTI, MTI_DATAGRAM);
        }
        return;
    }
    assembly *it = find(source);
    if (it != NULL && it->locked) {
        return;
    }
    if (begins) {
        if (it != NULL) {
            abandon(it, received);
        }
        it = start(source);
    } else if (it == NULL) {
        send_datagram_rejected(source, ERROR_NO_FIRST_FRAME);
        return;
    }
    append(it, received);
    if (ends) {
        answer(source, it);
        if (has(STRAY_LAST_FRAME_REPLAYS) && !begins) {
            *it = (assembly){.source = source, .timeout_at = NEVER};
        } else {
            drop(it);
        }
    }
}

void datagrams_poll(void)
{
    for (size_t i = started_count; i-- > 0;) {
        if (link_is_permitted() && due(started[i].timeout_at)) {
            send_datagram_rejected(started[i].source, ERROR_TIMEOUT);
            drop(&started[i]);
        }
    }
}

void datagrams_on_release(uint16_t source)
{
    assembly *it = find(source);
    if (it != NULL) {
        leaked += has(AMR_LEAKS_BUFFER) ? 1 : 0;
        drop(it);
    }
}

void datagrams_on_terminate(uint16_t source)
{
    assembly *it = find(source);
    if (it != NULL && has(TERMINATE_LOCKS_PEER_OUT)) {
        it->locked = true;
    } else if (it != NULL) {
        drop(it);
    }
}

void datagrams_drop_all(void)
{
    started_count = 0;
}
