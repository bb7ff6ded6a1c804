#include "harness/commands/explore/interactions.h"

#include "harness/commands/explore/dice.h"
#include "harness/wire/message_table.h"

/* A request of unbounded length has content that the table does not explain, and is left out. */
static bool can_be_sent_blindly(const message_type *type)
{
    return type->mti != 0 && type->mti != OLCB_MTI_DATAGRAM && type->prefix_length == 0 &&
           type->harm == HARM_NONE && !type->one_frame &&
           (type->only_answers || type->longest != SIZE_MAX);
}

static char *message_from_table(GRand *dice)
{
    g_autoptr(GPtrArray) types = g_ptr_array_new();
    for (const message_type *const *type = message_types(); *type != NULL; type++) {
        if (can_be_sent_blindly(*type)) {
            g_ptr_array_add(types, (void *)*type);
        }
    }
    const message_type *type = types->pdata[below(dice, types->len)];
    const bool astray = (type->mti & OLCB_MTI_ADDRESS_PRESENT) != 0 && one_in(dice, 5);
    const bool long_answer = type->only_answers && type->longest == SIZE_MAX && one_in(dice, 3);
    return g_strdup_printf("send: {frame: %s, from: %s%s%s}", type->name, any_tester(dice),
                           astray ? ", to: stranger" : "",
                           long_answer ? ", data: [0x1043, 0x0828, 0x00 times 12]" : "");
}

/* Every byte is 7F, a type that nothing uses, so no order of frames can make a command. */
static char *datagram(GRand *dice)
{
    const char *sender = pick(dice, WORDS("tester", "tester3"));
    const char *part = pick(
        dice, WORDS("Datagram", "Datagram", "DatagramFirst", "DatagramMiddle", "DatagramLast"));
    const char *size = g_str_equal(part, "Datagram")
                           ? pick(dice, WORDS("0", "1", "8", "9", "64", "72", "73"))
                           : pick(dice, WORDS("1", "8"));
    return g_strdup_printf("send: {frame: %s, from: %s, data: 0x7F times %s}", part, sender, size);
}

/* The node's last listed event, or one of the next two. */
static char *event_inquiry(GRand *dice)
{
    const char *role = pick(dice, WORDS("Producer", "Consumer"));
    return g_strdup_printf(
        "do: [let: {event: [tester.id, 0x0001]}, send: IdentifyEventsAddressed, "
        "collect: {frame: %sIdentified, save: {found: data}, where: (found first 3) != 0x090099, "
        "then: [let: {event: found}]}, send: {frame: Identify%s, data: event + %u}]",
        role, role, below(dice, 2) * (1 + below(dice, 2)));
}

static char *own_traffic(GRand *dice, bus_link *link)
{
    static const struct {
        const char *feature;
        const char *step;
    } prompts[] = {
        {NULL, "send: {frame: MemoryGetOptions, from: tester2}"},
        {"action datagram", "action: {do: datagram, with: [tester2.id, 0x7F times 3]}"},
        {"action datagram", "action: {do: datagram, with: [tester2.id, 0x7F times 20]}"},
        {"action datagram", "action: {do: datagram, with: [tester2.id, 0x7F times 72]}"},
        {"action address", "action: {do: address, with: tester2.id}"},
        {"action address", "action: {do: address, with: stranger.id}"},
        {"action info", "action: {do: info, with: tester2.id}"},
        {"action terminate", "action: {do: terminate, with: tester2.id}"},
        {"action verify", "action: verify"},
        {"action release", "action: release"},
        {"action produce", "action: produce"},
        {"action produce-payload", "action: produce-payload"},
        {"fault overload", "fault: overload"},
    };
    const unsigned chosen = below(dice, G_N_ELEMENTS(prompts));
    const char *feature = prompts[chosen].feature;
    const char *step = prompts[feature == NULL || link_supports(link, feature) ? chosen : 0].step;
    return one_in(dice, 3)
               ? g_strdup_printf("do: [manual: tester2, {%s}, wait: 50ms, {%s}]", step, step)
               : g_strdup(step);
}

/* What the node's peer does next, whether or not the node awaits anything. */
static char *second_step(GRand *dice)
{
    return g_strdup(pick(
        dice,
        WORDS("send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}",
              "send: {frame: DatagramRejected, from: tester2, data: 0x2020}",
              "send: {frame: DatagramRejected, from: tester2, data: 0x1042}",
              "send: {frame: NodeInfoReply, from: tester2, data: [0x04, 0x4100 times 4]}",
              "send: {frame: NodeInfoReply, from: tester2, data: [0x04, 0x4100 times 4, 0x020000]}",
              "send: {frame: EventWithPayload, data: [tester.id, 0x0001, counting 20]}",
              "do: [leave: tester2, send: {frame: AMR, from: tester2}, wait: 1s, join: tester2]")));
}

/* Enough of one request for a small pool to run out, each after the answer to the last. */
static char *repetition(GRand *dice)
{
    const char *request =
        pick(dice, WORDS("ProtocolSupportInquiry", "VerifyNodeAddressed", "AME",
                         "{frame: CID7, from: dut.alias}", "{frame: Message, mti: 0x048}",
                         "{frame: Datagram, data: 0x7F times 9}"));
    return g_strdup_printf("do: [ready, repeat: {times: %u, steps: [send: %s, "
                           "expect: {frame: Reply, optional: true}]}]",
                           one_in(dice, 8) ? 260U : 10U, request);
}

/* What differs by one bit from the node's ID or alias. The monitor cannot tell a wrong AMD or
 * Verified Node ID from an unasked one, so there the step judges. */
static char *near_miss(GRand *dice)
{
    static const struct {
        const char *value;
        unsigned bits;
        const char *steps;
    } misses[] = {
        {"dut.id", 48, "send: {frame: AME, data: near}, forbid: {frame: AMD, proves: FT-6.2.3-b}"},
        {"dut.id", 48,
         "send: {frame: VerifyNodeGlobal, data: near}, "
         "forbid: {frame: VerifiedNode, proves: MN-3.4.2-d}"},
        {"dut.id", 48,
         "let: {twin: stranger.alias}, send: [{frame: AMD, from: twin, data: near}, "
         "{frame: VerifiedNode, from: twin, data: near}], wait: 800ms, "
         "send: {frame: AMR, from: twin, data: near}"},
        {"dut.alias", 12, "send: {frame: ProtocolSupportInquiry, to: near}, wait: 800ms"},
    };
    const unsigned kind = below(dice, G_N_ELEMENTS(misses));
    return g_strdup_printf("do: [ready, wait: 800ms, let: {near: %s ^ (1 << %u)}, "
                           "if: {is: unused near, then: [%s]}]",
                           misses[kind].value, below(dice, misses[kind].bits), misses[kind].steps);
}

/* A block of numbers that mean nothing to the node. */
static char *block_of_numbers(GRand *dice)
{
    const unsigned block = below(dice, 0x40) * 0x40;
    const unsigned length = below(dice, OLCB_FRAME_BYTES + 1);
    if (one_in(dice, 2)) {
        return g_strdup_printf("sweep: {with: n, over: 0x%03X..0x%03X, steps: [send: "
                               "{frame: Standard, id: n, data: counting %u}, wait: 2ms]}",
                               block & 0x7FFU, (block & 0x7FFU) + 0x3F, length);
    }
    return g_strdup_printf(
        "sweep: {with: n, over: 0x%03X..0x%03X, where: (not (n & 0x008)) and (not (assigned n)), "
        "steps: [send: {frame: Message, mti: n, data: stranger.id bytes 8}, wait: 2ms]}",
        block, block + 0x3F);
}

char *interaction_generate(GRand *dice, bus_link *link)
{
    const unsigned roll = below(dice, 72);
    if (roll >= 60) {
        return roll < 68 ? near_miss(dice) : block_of_numbers(dice);
    }
    if (roll < 16) {
        return message_from_table(dice);
    }
    if (roll < 28) {
        return datagram(dice);
    }
    if (roll < 33) {
        return event_inquiry(dice);
    }
    if (roll < 48) {
        return own_traffic(dice, link);
    }
    return roll < 59 || !link->virtual_time ? second_step(dice) : repetition(dice);
}
