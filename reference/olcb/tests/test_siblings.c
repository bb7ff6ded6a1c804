/* Several nodes on one link, all busy with long messages of every priority, at random. */
#include "rig.h"

#include <glib.h>

#define EVENT_ID UINT64_C(0x010000000000FFFF)

enum { NODES = 3, PENDING = 3, SEEDS = 200, STEPS = 400 };

typedef struct {
    olcb_node node;
    olcb_node_config config;
    olcb_frame queue[RIG_QUEUE];
    olcb_sender sender;
    olcb_outgoing outgoing[PENDING];
    olcb_node_info_server server;
    olcb_events events;
    olcb_event_report report;
} member;

static member members[NODES];

/* The first frames of the messages that have begun on the wire and not ended, innermost last. */
static olcb_frame unfinished[OLCB_PRIORITIES];
static size_t depth;
static unsigned interruptions;

static void start(void)
{
    static const olcb_node_info info = {.manufacturer = "Maker", .model = "Model"};
    static const olcb_events_config events = {0};
    rig_power_up(NODE_ID, 1 + NODES, 0);
    for (unsigned i = 0; i < NODES; i++) {
        member *each = &members[i];
        *each = (member){
            .config = {.id = PEER_ID + 1 + i, .queue = each->queue, .queue_size = RIG_QUEUE}};
        olcb_node_init(&each->node, &rig.link, &each->config);
        olcb_sender_init(&each->sender, &each->node, NULL);
        olcb_node_info_server_init(&each->server, &each->node, &info);
        olcb_events_init(&each->events, &each->node, &events);
    }
    after(200 * MS);
}

/* MN 7.3.7 and EV 7, for the link as a whole. */
static void check_sequence(const olcb_frame *frame)
{
    const olcb_part part = olcb_fragment_part(frame);
    const olcb_message content = olcb_fragment_content(frame);
    CU_ASSERT_FATAL(depth > 0 || olcb_part_starts(part));
    if (!olcb_part_starts(part)) {
        const olcb_message first = olcb_fragment_content(&unfinished[depth - 1]);
        CU_ASSERT_FATAL(first.mti == content.mti && first.source == content.source &&
                        first.destination == content.destination);
        depth -= part == OLCB_PART_LAST;
        return;
    }
    for (size_t i = 0; i < depth; i++) {
        const uint16_t outer = olcb_frame_mti(&unfinished[i]);
        CU_ASSERT_FATAL((content.mti & OLCB_MTI_PRIORITY_MASK) < (outer & OLCB_MTI_PRIORITY_MASK));
        CU_ASSERT_FATAL(content.mti != OLCB_MTI_EVENT_REPORT ||
                        outer != OLCB_MTI_EVENT_PAYLOAD_FIRST);
        interruptions++;
    }
    if (part == OLCB_PART_FIRST) {
        unfinished[depth++] = *frame;
    }
}

/* The driver's frame leaves, or is aborted; then it takes the next. False if there is none. */
static bool drive(bool aborts)
{
    static olcb_frame mailbox;
    if (aborts && olcb_link_wants_abort(&rig.link)) {
        olcb_link_unsent(&rig.link);
    } else if (rig.link.sending != NULL) {
        check_sequence(&mailbox);
        olcb_link_sent(&rig.link, rig.now);
    }
    return olcb_link_next(&rig.link, &mailbox, rig.now);
}

static void act(member *each, uint32_t dice)
{
    static const uint8_t bytes[32];
    static const uint16_t mtis[] = {
        0x048, 0x5EB, 0x948, OLCB_MTI_DATAGRAM, OLCB_MTI_STREAM_DATA, OLCB_MTI_EVENT_REPORT};
    const uint16_t mti = mtis[dice / 7 % G_N_ELEMENTS(mtis)];
    const uint16_t length = dice / 100 % sizeof bytes;
    const olcb_peer to = {.alias = (olcb_alias)(0xAA0 + dice / 10000 % 3)};
    olcb_frame request;
    switch (dice % 7) {
    case 0:
    case 1:
        olcb_send_to(&each->sender, &each->outgoing[dice / 100000 % PENDING], mti, to, bytes,
                     length);
        break;
    case 2:
        olcb_node_post(&each->node, mti, to.alias, bytes, 4);
        break;
    case 3:
        olcb_events_produce(&each->events, &each->report, EVENT_ID, bytes, length % 3 * 9U);
        break;
    case 4:
        olcb_node_reinitialize(&each->node);
        break;
    default:
        olcb_message_start(&request,
                           dice % 7 == 5 ? OLCB_MTI_NODE_INFO_REQUEST
                                         : OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY,
                           to.alias, each->node.alias);
        olcb_link_receive(&rig.link, &request, rig.now);
    }
}

static bool is_done(const member *each)
{
    bool done = each->node.initialized && each->node.queued == 0 && each->server.asker_count == 0 &&
                !each->report.pending;
    for (size_t i = 0; i < PENDING; i++) {
        done = done && (each->outgoing[i].status == OLCB_SEND_IDLE ||
                        each->outgoing[i].status == OLCB_SEND_DONE);
    }
    return done;
}

static void messages_nest_by_priority_and_all_end(void)
{
    for (guint32 seed = 1; seed <= SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        start();
        for (int step = 0; step < STEPS; step++) {
            if (g_rand_int_range(random, 0, 3) == 0) {
                member *actor = &members[g_rand_int_range(random, 0, NODES)];
                act(actor, g_rand_int(random));
            } else {
                drive(g_rand_boolean(random));
            }
        }
        while (drive(false)) {
        }
        CU_ASSERT_FATAL(depth == 0 && is_done(&members[0]) && is_done(&members[1]) &&
                        is_done(&members[2]));
    }
    CU_ASSERT(interruptions > SEEDS);
}

const CU_TestInfo test_cases[] = {TEST_CASE(messages_nest_by_priority_and_all_end),
                                  CU_TEST_INFO_NULL};
