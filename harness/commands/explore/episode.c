#include "harness/commands/explore/episode.h"

#include "harness/commands/explore/dice.h"
#include "harness/commands/explore/interactions.h"

#include <string.h>

#define DUPLICATE_MARK "from: stranger, data: dut.id}"

enum { MOST_INHERITED_MOVES = 120 };

typedef struct {
    GRand *random;
    episode_limits limits;
    GPtrArray *moves;
    bool reserved; /* `dut.tentative` has been set */
} generator;

static void add(generator *self, char *move)
{
    g_ptr_array_add(self->moves, move);
}

/* From blocks of 32 that hold no assigned MTI. */
static unsigned unassigned_mti(generator *self, bool addressed)
{
    static const unsigned blocks[] = {0x020, 0x200, 0x300, 0x380, 0x700,
                                      0x780, 0xB00, 0xE00, 0xFA0};
    const unsigned block = blocks[below(self->random, G_N_ELEMENTS(blocks))];
    return block | (below(self->random, 0x20) & 0x13) | (addressed ? 0x008U : 0);
}

static void append_near_id(generator *self, GString *frame)
{
    const unsigned bit = below(self->random, 48);
    switch (below(self->random, 4)) {
    case 0:
        g_string_append(frame, ", data: dut.id");
        break;
    case 1:
        g_string_append_printf(frame, ", data: dut.id ^ (1 << %u)", bit);
        break;
    default:
        break;
    }
}

static void append_addressed(generator *self, GString *frame, const char *destination)
{
    const unsigned size = below(self->random, 20);
    switch (below(self->random, 8)) {
    case 0:
        g_string_append(frame, "VerifyNodeAddressed");
        append_near_id(self, frame);
        break;
    case 1:
    case 2:
        g_string_append_printf(frame, "Message, mti: 0x%03X", unassigned_mti(self, true));
        g_string_append_printf(frame, ", data: counting %u", one_in(self->random, 3) ? size : 0);
        break;
    case 3:
        g_string_append_printf(frame, "%s, data: 10.43.08.28.00.00 first %u",
                               pick(self->random, WORDS("OIR", "TerminateDueToError")), size % 7);
        break;
    case 4:
        g_string_append_printf(frame, "Datagram, data: 0x7F times %u", size);
        break;
    case 5:
        g_string_append(frame,
                        pick(self->random, WORDS("NodeInfoRequest", "IdentifyEventsAddressed")));
        break;
    default:
        g_string_append_printf(frame, "ProtocolSupportInquiry, data: 0x00 times %u",
                               one_in(self->random, 4) ? size : 0);
    }
    g_string_append_printf(frame, ", to: %s", destination);
}

static void append_global(generator *self, GString *frame)
{
    switch (below(self->random, 8)) {
    case 0:
    case 1:
        g_string_append(frame, "AME");
        append_near_id(self, frame);
        break;
    case 2:
    case 3:
        g_string_append(frame, "VerifyNodeGlobal");
        append_near_id(self, frame);
        break;
    case 4:
        g_string_append_printf(frame, "Message, mti: 0x%03X", unassigned_mti(self, false));
        break;
    default:
        g_string_append(
            frame,
            pick(self->random, WORDS("AMD", "RID", "EIR0", "EIR3", "VerifiedNode", "EventReport",
                                     "InitializationComplete", "IdentifyEventsGlobal")));
    }
}

static void finish_send(generator *self, GString *frame, const char *source)
{
    add(self, g_strdup_printf("send: {frame: %s, from: %s%s}", frame->str, source,
                              one_in(self->random, 10) ? ", top-bit: 0" : ""));
}

static void add_request(generator *self)
{
    g_autoptr(GString) frame = g_string_new(NULL);
    if (one_in(self->random, 2)) {
        append_global(self, frame);
    } else {
        const char *own = self->reserved && one_in(self->random, 3) ? "dut.tentative" : "dut.alias";
        append_addressed(self, frame, one_in(self->random, 5) ? "stranger" : own);
    }
    finish_send(self, frame, any_tester(self->random));
}

static void add_intruder(generator *self, const char *alias)
{
    g_autoptr(GString) frame = g_string_new(NULL);
    const unsigned kind = below(self->random, 8);
    if (kind < 2) {
        g_string_append_printf(frame, "CID%u",
                               7 - below(self->random, one_in(self->random, 4) ? 7 : 4));
    } else if (kind < 3) {
        g_string_append(frame,
                        pick(self->random, WORDS("AMR", "AMD", "RID", "StreamData, to: stranger")));
    } else if (kind < 6) {
        append_global(self, frame);
    } else {
        append_addressed(self, frame, pick(self->random, WORDS("tester2", "stranger", alias)));
    }
    finish_send(self, frame, alias);
}

static void add_foreign_frame(generator *self)
{
    const unsigned number = below(self->random, 0x700);
    switch (below(self->random, 4)) {
    case 0:
        add(self, g_strdup_printf("send: {frame: Standard, id: 0x%03X}", number));
        break;
    case 1:
        add(self, g_strdup("send: {frame: Standard, id: dut.alias & 0x7FF}"));
        break;
    case 2:
        add(self, g_strdup_printf("send: {frame: Control, code: 0x%03X}",
                                  one_in(self->random, 2) ? number : 0x704 + number % 12));
        break;
    default:
        add(self, g_strdup_printf("send: {frame: %s, remote: true}",
                                  pick(self->random, WORDS("AME", "VerifyNodeGlobal", "RID"))));
    }
}

/* Mostly at once, or around the end of the 200 ms wait. */
static void add_pause(generator *self)
{
    static const struct {
        unsigned from_ms;
        unsigned span_ms;
    } spans[] = {{1, 5}, {1, 60}, {60, 120}, {185, 30}, {200, 150}, {700, 200}};
    const unsigned kind = below(self->random, G_N_ELEMENTS(spans));
    add(self, g_strdup_printf("wait: %ums",
                              spans[kind].from_ms + below(self->random, spans[kind].span_ms)));
}

static void add_reservation_window(generator *self)
{
    add(self, g_strdup_printf("reserving: CID%u",
                              one_in(self->random, 4) ? 5 + below(self->random, 3) : 4));
    self->reserved = true;
    for (unsigned count = below(self->random, 3); count > 0; count--) {
        add_request(self);
    }
    if (one_in(self->random, 2)) {
        add(self, g_strdup_printf("wait: %ums", 1 + below(self->random, 230)));
    }
    if (!one_in(self->random, 3)) {
        add_intruder(self, "dut.tentative");
    }
}

static void add_spare_collision(generator *self)
{
    add(self,
        g_strdup_printf("if: {is: dut.spare, then: [send: {frame: %s, from: dut.spare}]}",
                        pick(self->random, WORDS("CID7", "CID4", "RID", "AMD", "EventReport"))));
}

static void add_move(generator *self)
{
    const unsigned roll = below(self->random, 160);
    if (roll >= 100) {
        add(self, interaction_generate(self->random, self->limits.link));
    } else if (roll < 34) {
        add_request(self);
    } else if (roll < 50) {
        add_intruder(self, "dut.alias");
    } else if (roll < 62) {
        add_reservation_window(self);
    } else if (roll < 67) {
        add_foreign_frame(self);
    } else if (roll < 71) {
        add_spare_collision(self);
    } else if (roll < 90) {
        add_pause(self);
    } else {
        add(self, g_strdup("ready"));
    }
}

/* Most of the parent, but not an end that silences the node. */
static void inherit(generator *self, const GPtrArray *parent)
{
    const unsigned count =
        MIN(parent->len - below(self->random, parent->len / 2 + 1), MOST_INHERITED_MOVES);
    for (unsigned i = 0; i < count && strstr(parent->pdata[i], DUPLICATE_MARK) == NULL; i++) {
        self->reserved |= g_str_has_prefix(parent->pdata[i], "reserving");
        add(self, g_strdup(parent->pdata[i]));
    }
}

GPtrArray *episode_generate(GRand *random, episode_limits limits, const GPtrArray *parent)
{
    generator self = {
        .random = random, .limits = limits, .moves = g_ptr_array_new_with_free_func(g_free)};
    if (parent != NULL) {
        inherit(&self, parent);
    } else if (!one_in(random, 5) || !limits.can_reset) {
        add(&self, g_strdup("ready"));
    } else {
        add_reservation_window(&self);
        add(&self, g_strdup("ready"));
    }
    for (unsigned count = 6 + below(random, 20); count > 0; count--) {
        add_move(&self);
    }
    if (limits.can_reset && one_in(random, 8)) {
        add(&self, g_strdup("ready"));
        add(&self, g_strdup_printf("send: {frame: %s, " DUPLICATE_MARK,
                                   pick(random, WORDS("AMD", "AMD", "VerifiedNode",
                                                      "InitializationComplete"))));
        add_pause(&self);
        for (unsigned count = 1 + below(random, 4); count > 0; count--) {
            add_request(&self);
        }
        add_intruder(&self, "dut.alias");
    }
    return self.moves;
}

bool episode_makes_sense(const GPtrArray *moves)
{
    for (size_t i = 0; i < moves->len && !g_str_has_prefix(moves->pdata[i], "reserving"); i++) {
        if (strstr(moves->pdata[i], "dut.tentative") != NULL) {
            return false;
        }
    }
    return true;
}

char *episode_to_yaml(const GPtrArray *moves, episode_limits limits, const char *id,
                      const char *title, const char *requirement)
{
    g_autoptr(GString) steps = g_string_new(moves->len == 0 ? "  - ready\n" : "");
    for (size_t i = 0; i < moves->len; i++) {
        g_string_append_printf(steps, "  - %s\n", (const char *)moves->pdata[i]);
    }
    GString *text = g_string_new(NULL);
    g_string_printf(text, "id: %s\ntitle: %s\n", id, title);
    if (requirement != NULL) {
        g_string_append_printf(text, "covers: [%s]\n", requirement);
    }
    /* Starting from power-up makes an episode the same whatever came before it. */
    g_string_append_printf(
        text, "given: %s\n%ssteps:\n%s", limits.can_reset ? "power-up" : "permitted",
        strstr(steps->str, DUPLICATE_MARK) != NULL ? "leaves: silent\n" : "", steps->str);
    return g_string_free(text, FALSE);
}
