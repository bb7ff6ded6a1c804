#include "harness/bench/testers.h"

#include "harness/bench/frames.h"
#include "harness/bench/gateway.h"
#include "harness/bench/inside.h"

#include <olcb/message.h>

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

typedef struct tester_set {
    tester all[TESTER_COUNT];
} tester_set;

static tester *own(const test_bench *bench, size_t index)
{
    return &parts_of(bench)->testers->all[index];
}

const tester *tester_at(const test_bench *bench, size_t index)
{
    return own(bench, index);
}

void tester_leave(test_bench *bench, size_t index)
{
    own(bench, index)->state = TESTER_ABSENT;
}

void tester_set_manual(test_bench *bench, size_t index, bool manual)
{
    own(bench, index)->manual = manual;
}

static void say(test_bench *bench, const tester *speaker, olcb_frame frame)
{
    bench_send(bench, speaker->segment, &frame, SEND_ANSWER);
}

static void say_own_id(test_bench *bench, const tester *self, const char *name)
{
    say(bench, self, frame_with_node(name, self->alias, self->id));
}

static void say_verified(test_bench *bench, const tester *self)
{
    say_own_id(bench, self, self->simple ? "VerifiedNodeSimple" : "VerifiedNode");
}

tester_set *testers_new(void)
{
    tester_set *testers = g_new(tester_set, 1);
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        testers->all[i] = (tester){.id = FIRST_TESTER_ID + i, .segment = i >= NEAR_TESTERS};
    }
    return testers;
}

const tester *tester_with_id(const test_bench *bench, olcb_node_id id)
{
    return id - FIRST_TESTER_ID < TESTER_COUNT ? own(bench, id - FIRST_TESTER_ID) : NULL;
}

const tester *tester_with_alias(const test_bench *bench, olcb_alias alias)
{
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        if (own(bench, i)->alias == alias && alias != 0) {
            return own(bench, i);
        }
    }
    return NULL;
}

bool alias_unused(const test_bench *bench, uint64_t alias)
{
    return alias != 0 && alias < ALIAS_COUNT &&
           device_roster(bench_device(bench))->aliases[alias].phase == ALIAS_UNKNOWN &&
           !gateway_has_used(bench, (olcb_alias)alias) &&
           tester_with_alias(bench, (olcb_alias)alias) == NULL;
}

bool node_id_unused(const test_bench *bench, olcb_node_id id)
{
    const alias_roster *roster = device_roster(bench_device(bench));
    bool unused = id != 0 && tester_with_id(bench, id) == NULL;
    for (size_t alias = 0; alias < ALIAS_COUNT; alias++) {
        unused &= roster->aliases[alias].holder != id;
    }
    return unused;
}

static olcb_alias next_unused(const test_bench *bench, olcb_alias alias)
{
    for (size_t tries = 0; tries < ALIAS_COUNT && !alias_unused(bench, alias); tries++) {
        alias = (alias + ALIAS_STRIDE) & OLCB_ALIAS_MASK;
    }
    return alias;
}

olcb_alias stranger_alias(const test_bench *bench)
{
    return next_unused(bench, FIRST_STRANGER_ALIAS);
}

static void answer_addressed(test_bench *bench, const tester *self, const olcb_frame *frame)
{
    const olcb_alias asker = olcb_frame_source(frame);
    const olcb_part part = frame_part(frame);
    if (part == OLCB_PART_FIRST || part == OLCB_PART_MIDDLE || frame_only_answers(frame) ||
        frame_is_named(frame, "StreamData") || frame_is_named(frame, "IdentifyEventsAddressed")) {
        return;
    }
    if (frame_is_named(frame, "VerifyNodeAddressed")) {
        say_verified(bench, self);
    } else if (self->manual) {
        return;
    } else if (frame_is_named(frame, "ProtocolSupportInquiry")) {
        say(bench, self,
            frame_named("ProtocolSupportReply", self->alias, asker, CLAIMS_DATAGRAMS, 3));
    } else if (frame_is_named(frame, "Datagram")) {
        say(bench, self,
            frame_named("DatagramRejected", self->alias, asker, ERROR_UNKNOWN_DATAGRAM, 2));
    } else {
        say(bench, self,
            frame_named("OIR", self->alias, asker,
                        (uint32_t)ERROR_UNKNOWN_MTI << 16 | olcb_frame_mti(frame), 4));
    }
}

static void answer(test_bench *bench, tester *self, const olcb_frame *frame)
{
    const bool asks_for_it =
        frame->length == 0 || (frame->length == OLCB_NODE_ID_BYTES &&
                               olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES) == self->id);
    if (olcb_frame_source(frame) == self->alias && olcb_frame_is_cid(frame)) {
        self->contested = true;
        say(bench, self, frame_with_node("RID", self->alias, 0));
    } else if (olcb_frame_source(frame) == self->alias) {
        self->contested = true;
        self->state = TESTER_ABSENT;
        say_own_id(bench, self, "AMR");
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AME) && asks_for_it) {
        say_own_id(bench, self, "AMD");
    } else if (asks_for_it && frame_is_named(frame, "VerifyNodeGlobal")) {
        say_verified(bench, self);
    } else if (olcb_frame_destination(frame) == self->alias) {
        answer_addressed(bench, self, frame);
    }
}

void testers_observe(test_bench *bench, const bus_frame *seen)
{
    const olcb_frame *frame = &seen->frame;
    for (size_t i = 0; i < TESTER_COUNT && olcb_frame_is_openlcb(frame); i++) {
        tester *self = own(bench, i);
        if (self->segment != seen->segment) {
            continue;
        }
        const bool own_alias = olcb_frame_source(frame) == self->alias;
        if (seen->origin == ORIGIN_TESTER) {
            self->forgotten |= (olcb_frame_is(frame, OLCB_CONTROL_AME) && frame->length == 0) ||
                               (olcb_frame_is(frame, OLCB_CONTROL_AMR) && own_alias);
            if (gateway_under_test(bench) && own_alias &&
                frame_is_named(frame, "InitializationComplete")) {
                self->simple = frame_is_named(frame, "InitializationCompleteSimple");
            }
        } else if (self->state == TESTER_PERMITTED) {
            answer(bench, self, frame);
        } else if (own_alias) {
            self->state = TESTER_ABSENT;
        }
    }
}

static void check_alias(test_bench *bench, size_t index)
{
    tester *self = own(bench, index);
    self->alias = next_unused(bench, self->alias != 0 ? self->alias : preferred_aliases[index]);
    self->state = TESTER_RESERVING;
    for (unsigned number = FIRST_CID; number >= LAST_CID; number--) {
        const uint32_t content = olcb_cid_content(number, self->id);
        say(bench, self,
            (olcb_frame){.id = OLCB_HEADER_RESERVED_BIT | content << 12 | self->alias});
    }
    bench_flush(bench);
}

static void claim_alias(test_bench *bench, tester *self)
{
    say(bench, self, frame_with_node("RID", self->alias, 0));
    say_own_id(bench, self, "AMD");
    if (!self->was_permitted || self->segment == 1) {
        say_own_id(bench, self, "InitializationComplete");
    }
    self->state = TESTER_PERMITTED;
    self->was_permitted = true;
    self->forgotten = false;
    bench_flush(bench);
}

void testers_join(test_bench *bench, size_t first, size_t count)
{
    for (unsigned tries = 0; bench_running(bench); tries++) {
        bool reserving = false;
        for (size_t i = first; i < first + count; i++) {
            if (own(bench, i)->state != TESTER_PERMITTED) {
                check_alias(bench, i);
                reserving = true;
            }
        }
        if (!reserving) {
            return;
        }
        if (tries == MAX_LOGIN_TRIES) {
            bench_halt(bench, BENCH_STOPPED,
                       "the testers cannot log in: every alias that they try is answered. Does the "
                       "link echo frames back, or the device answer every CID?");
        }
        bench_wait(bench, TESTER_WAIT_US + bench_tolerance_us(bench));
        for (size_t i = first; i < first + count; i++) {
            if (own(bench, i)->state == TESTER_RESERVING) {
                claim_alias(bench, own(bench, i));
            }
        }
    }
}

void testers_forgotten(test_bench *bench)
{
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        own(bench, i)->forgotten = true;
    }
}

void testers_announce(test_bench *bench)
{
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        tester *self = own(bench, i);
        if (self->forgotten && self->state == TESTER_PERMITTED) {
            say_own_id(bench, self, "AMD");
        }
        self->forgotten = false;
    }
    bench_flush(bench);
}

void testers_prepare(test_bench *bench)
{
    const size_t needed = gateway_under_test(bench) ? TESTER_COUNT : NEAR_TESTERS;
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        tester *self = own(bench, i);
        if (self->simple && self->state == TESTER_PERMITTED) {
            say_own_id(bench, self, "InitializationComplete");
        }
        self->simple = false;
        if ((self->contested || i >= needed) && self->state == TESTER_PERMITTED) {
            say_own_id(bench, self, "AMR");
            self->state = TESTER_ABSENT;
        }
        self->contested = false;
        self->manual = false;
    }
    testers_join(bench, 0, needed);
}

bool testers_contested(const test_bench *bench)
{
    bool contested = false;
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        contested |= own(bench, i)->contested;
    }
    return contested;
}
