#include "harness/bench/testers.h"

#include "harness/bench/bench.h"

/* From the range for do-it-yourself nodes (UI 5.4). */
#define FIRST_TESTER_ID UINT64_C(0x02010D7E5701)
#define TESTER_WAIT_US MILLISECONDS(205)

enum {
    MAX_LOGIN_TRIES = 12,
    FIRST_STRANGER_ALIAS = 0x7B3,
    ALIAS_STRIDE = 0x123,
    CLAIMS_DATAGRAMS = 0x400000,
    ERROR_UNKNOWN_DATAGRAM = 0x1042,
    ERROR_UNKNOWN_MTI = 0x1043
};

/* Each tests a way of mangling an alias: sign extension, the extremes, a lost top nibble. */
static const olcb_alias preferred_aliases[TESTER_COUNT] = {0xAAA, 0x080, 0xFFF, 0x001,
                                                           0x8FF, 0x2AA, 0xB55, 0x04B};

static olcb_frame frame_with_id(uint32_t header, olcb_node_id id)
{
    olcb_frame frame = {.id = OLCB_HEADER_RESERVED_BIT | header,
                        .length = id != 0 ? OLCB_NODE_ID_BYTES : 0};
    olcb_put_bytes(frame.data, frame.length, id);
    return frame;
}

olcb_frame control_frame(olcb_control control, olcb_alias source, olcb_node_id id_or_zero)
{
    return frame_with_id((uint32_t)control << 12 | source, id_or_zero);
}

olcb_frame global_frame(olcb_mti mti, olcb_alias source, olcb_node_id id_or_zero)
{
    return frame_with_id(OLCB_HEADER_MESSAGE_BIT | (uint32_t)OLCB_FORMAT_MESSAGE << 24 |
                             (uint32_t)mti << 12 | source,
                         id_or_zero);
}

olcb_frame addressed_frame(olcb_mti mti, olcb_alias source, olcb_alias destination,
                           uint64_t content, uint8_t count)
{
    olcb_frame frame = global_frame(mti, source, 0);
    olcb_put_bytes(frame.data, 2, destination);
    olcb_put_bytes(frame.data + 2, count, content);
    frame.length = (uint8_t)(2 + count);
    return frame;
}

static void say(bench *owner, const tester *speaker, olcb_frame frame)
{
    bench_send(owner, speaker->segment, &frame, SEND_ANSWER);
}

static olcb_frame verified_frame(const tester *self)
{
    return global_frame(self->simple ? OLCB_MTI_VERIFIED_NODE_SIMPLE : OLCB_MTI_VERIFIED_NODE,
                        self->alias, self->id);
}

void testers_init(bench *owner)
{
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        owner->testers[i] = (tester){.id = FIRST_TESTER_ID + i, .segment = i >= NEAR_TESTERS};
    }
}

const tester *tester_with_alias(const bench *owner, olcb_alias alias)
{
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        if (owner->testers[i].alias == alias && alias != 0) {
            return &owner->testers[i];
        }
    }
    return NULL;
}

bool alias_unused(const bench *owner, uint64_t alias)
{
    return alias != 0 && alias < ALIAS_COUNT && owner->device.aliases[alias].state == ALIAS_FREE &&
           !owner->across.far_aliases[alias] && tester_with_alias(owner, (olcb_alias)alias) == NULL;
}

static olcb_alias next_unused(const bench *owner, olcb_alias alias)
{
    for (size_t tries = 0; tries < ALIAS_COUNT && !alias_unused(owner, alias); tries++) {
        alias = (alias + ALIAS_STRIDE) & OLCB_ALIAS_MASK;
    }
    return alias;
}

olcb_alias stranger_alias(const bench *owner)
{
    return next_unused(owner, FIRST_STRANGER_ALIAS);
}

static void answer_addressed(bench *owner, const tester *self, const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_mti(frame);
    const olcb_alias asker = olcb_frame_source(frame);
    const olcb_part part = frame_part(frame);
    if (part == OLCB_PART_FIRST || part == OLCB_PART_MIDDLE || frame_only_answers(frame) ||
        mti == OLCB_MTI_STREAM_DATA || mti == OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED) {
        return;
    }
    if (mti == OLCB_MTI_VERIFY_NODE_ADDRESSED) {
        say(owner, self, verified_frame(self));
    } else if (self->manual) {
        return;
    } else if (mti == OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY) {
        say(owner, self,
            addressed_frame(OLCB_MTI_PROTOCOL_SUPPORT_REPLY, self->alias, asker, CLAIMS_DATAGRAMS,
                            3));
    } else if (mti == OLCB_MTI_DATAGRAM) {
        say(owner, self,
            addressed_frame(OLCB_MTI_DATAGRAM_REJECTED, self->alias, asker, ERROR_UNKNOWN_DATAGRAM,
                            2));
    } else {
        say(owner, self,
            addressed_frame(OLCB_MTI_OPTIONAL_INTERACTION_REJECTED, self->alias, asker,
                            (uint32_t)ERROR_UNKNOWN_MTI << 16 | mti, 4));
    }
}

static void answer(bench *owner, tester *self, const olcb_frame *frame)
{
    const bool asks_for_it =
        frame->length == 0 || (frame->length == OLCB_NODE_ID_BYTES &&
                               olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES) == self->id);
    if (olcb_frame_source(frame) == self->alias && olcb_frame_is_cid(frame)) {
        self->contested = true;
        say(owner, self, control_frame(OLCB_CONTROL_RID, self->alias, 0));
    } else if (olcb_frame_source(frame) == self->alias) {
        self->contested = true;
        self->state = TESTER_ABSENT;
        say(owner, self, control_frame(OLCB_CONTROL_AMR, self->alias, self->id));
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AME) && asks_for_it) {
        say(owner, self, control_frame(OLCB_CONTROL_AMD, self->alias, self->id));
    } else if (olcb_frame_mti(frame) == OLCB_MTI_VERIFY_NODE_GLOBAL && asks_for_it) {
        say(owner, self, verified_frame(self));
    } else if (olcb_frame_destination(frame) == self->alias) {
        answer_addressed(owner, self, frame);
    }
}

void testers_observe(bench *owner, const bus_frame *seen)
{
    const olcb_frame *frame = &seen->frame;
    for (size_t i = 0; i < TESTER_COUNT && olcb_frame_is_openlcb(frame); i++) {
        tester *self = &owner->testers[i];
        if (self->segment != seen->segment) {
            continue;
        }
        const bool own_alias = olcb_frame_source(frame) == self->alias;
        if (seen->origin == ORIGIN_TESTER) {
            self->forgotten |= (olcb_frame_is(frame, OLCB_CONTROL_AME) && frame->length == 0) ||
                               (olcb_frame_is(frame, OLCB_CONTROL_AMR) && own_alias);
            if (owner->across.playing && own_alias &&
                (olcb_frame_mti(frame) & ~1U) == OLCB_MTI_INITIALIZATION_COMPLETE) {
                self->simple = olcb_frame_mti(frame) == OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE;
            }
        } else if (self->state == TESTER_PERMITTED) {
            answer(owner, self, frame);
        } else if (own_alias) {
            self->state = TESTER_ABSENT;
        }
    }
}

static void check_alias(bench *owner, size_t index)
{
    tester *self = &owner->testers[index];
    self->alias = next_unused(owner, self->alias != 0 ? self->alias : preferred_aliases[index]);
    self->state = TESTER_RESERVING;
    for (uint32_t number = 7; number >= 4; number--) {
        const uint32_t slice = (uint32_t)(self->id >> (12 * (number - 4))) & 0xFFF;
        say(owner, self, frame_with_id(number << 24 | slice << 12 | self->alias, 0));
    }
    bench_flush(owner);
}

static void claim_alias(bench *owner, tester *self)
{
    say(owner, self, control_frame(OLCB_CONTROL_RID, self->alias, 0));
    say(owner, self, control_frame(OLCB_CONTROL_AMD, self->alias, self->id));
    if (!self->was_permitted || self->segment == 1) {
        say(owner, self, global_frame(OLCB_MTI_INITIALIZATION_COMPLETE, self->alias, self->id));
    }
    self->state = TESTER_PERMITTED;
    self->was_permitted = true;
    self->forgotten = false;
    bench_flush(owner);
}

void testers_join(bench *owner, size_t first, size_t count)
{
    for (unsigned tries = 0; bench_running(owner); tries++) {
        bool reserving = false;
        for (size_t i = first; i < first + count; i++) {
            if (owner->testers[i].state != TESTER_PERMITTED) {
                check_alias(owner, i);
                reserving = true;
            }
        }
        if (!reserving) {
            return;
        }
        if (tries == MAX_LOGIN_TRIES) {
            bench_halt(owner, BENCH_STOPPED,
                       "the testers cannot log in: every alias that they try is answered. Does the "
                       "link echo frames back, or the device answer every CID?");
        }
        bench_wait(owner, TESTER_WAIT_US + owner->tolerance_us);
        for (size_t i = first; i < first + count; i++) {
            if (owner->testers[i].state == TESTER_RESERVING) {
                claim_alias(owner, &owner->testers[i]);
            }
        }
    }
}

void testers_forgotten(bench *owner)
{
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        owner->testers[i].forgotten = true;
    }
}

void testers_announce(bench *owner)
{
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        tester *self = &owner->testers[i];
        if (self->forgotten && self->state == TESTER_PERMITTED) {
            say(owner, self, control_frame(OLCB_CONTROL_AMD, self->alias, self->id));
        }
        self->forgotten = false;
    }
    bench_flush(owner);
}

void testers_prepare(bench *owner)
{
    const size_t needed = owner->across.playing ? TESTER_COUNT : NEAR_TESTERS;
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        tester *self = &owner->testers[i];
        if (self->simple && self->state == TESTER_PERMITTED) {
            say(owner, self, global_frame(OLCB_MTI_INITIALIZATION_COMPLETE, self->alias, self->id));
        }
        self->simple = false;
        if ((self->contested || i >= needed) && self->state == TESTER_PERMITTED) {
            say(owner, self, control_frame(OLCB_CONTROL_AMR, self->alias, self->id));
            self->state = TESTER_ABSENT;
        }
        self->contested = false;
        self->manual = false;
    }
    testers_join(owner, 0, needed);
}

bool testers_contested(const bench *owner)
{
    bool contested = false;
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        contested |= owner->testers[i].contested;
    }
    return contested;
}
