/* Searches every interleaving of the real stack, for nodes that are forced onto the same aliases.
 *
 * Any pending step may come next: a node hands a frame to its controller, a controller sends or
 * aborts one, a wait ends, a node resets, a frame meets an error, two segments join. That is more
 * than a real bus allows, which has priorities and one clock. States are compared exactly.
 * To keep three nodes within reach, their drivers ask for the next frame without delay.
 *
 * Usage: interleavings NODES SHARED_ALIASES RESETS ERRORS SEGMENTS [deaf] */
#include <glib.h>
#include <olcb/olcb.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

enum { MOST_NODES = 3, INDEX_BITS = 18, MOST_STEPS = 1000, MOST_FAULTS = 3 };

typedef struct {
    olcb_link link;
    olcb_slot slot;
    olcb_node node;
    olcb_frame mailbox;
    olcb_alias defined; /* by the AMD and AMR frames that it has sent */
    uint8_t aliases_drawn;
    bool wait_is_over;
    bool has_spoken; /* to every other node */
} device;

typedef struct {
    device devices[MOST_NODES];
    unsigned resets_left, errors_left;
    bool split; /* the first node is on a segment of its own */
    bool probed;
} network;

typedef struct {
    const char *name;
    bool (*take)(device *actor); /* false, with nothing changed, if it is not possible now */
} step;

/* Neighbours here differ in one CID frame alone, so the others can be sent as one. */
static const olcb_node_config configs[MOST_NODES] = {
    {.id = 0x050101012263}, {.id = 0x050101012264}, {.id = 0x020101012264}};
static const olcb_seed shared_seed = 0x020121000012;

static unsigned nodes, shared_aliases;
static bool deaf; /* a fault that the search has to find: only CID frames are received */
static network world;
static GHashTable *device_states, *finished;
static struct {
    const char *step;
    unsigned actor;
} trail[MOST_STEPS];
static unsigned depth;
static uint64_t ends;

static void require(bool holds, const char *property)
{
    if (holds) {
        return;
    }
    for (unsigned i = 0; i <= depth && trail[i].step != NULL; i++) {
        printf("node %u: %s\n", trail[i].actor, trail[i].step);
    }
    printf("broken: %s\n", property);
    exit(1);
}

static unsigned index_of(const device *actor)
{
    return (unsigned)(actor - world.devices);
}

static bool is_loaded(const device *actor)
{
    return actor->link.sending != NULL;
}

static bool can_hear(const device *listener, const device *sender)
{
    return listener != sender && (!world.split || (index_of(listener) > 0 && index_of(sender) > 0));
}

static void power_up(device *actor)
{
    const olcb_node_config *config = &configs[index_of(actor)];
    memset(actor, 0, sizeof *actor);
    olcb_link_init(&actor->link, config->id, &actor->slot, 1, 0);
    olcb_link_restore(&actor->link, shared_seed);
    olcb_node_init(&actor->node, &actor->link, config);
}

static bool hand_over(device *actor)
{
    const olcb_alias before = actor->slot.alias;
    const bool was_lost = actor->slot.lost;
    if (!olcb_link_next(&actor->link, &actor->mailbox,
                        actor->wait_is_over ? OLCB_RESERVATION_WAIT : 0)) {
        return false;
    }
    require(!was_lost || actor->slot.alias != before ||
                olcb_frame_is(&actor->mailbox, OLCB_CONTROL_AMR),
            "only an AMR leaves a lost alias");
    if (actor->slot.alias != before) {
        actor->wait_is_over = false;
        if (actor->aliases_drawn < shared_aliases && ++actor->aliases_drawn == shared_aliases) {
            olcb_link_restore(&actor->link, actor->link.node_id);
        }
    }
    return true;
}

static void confirm(device *sender)
{
    const olcb_frame *frame = &sender->mailbox;
    if (olcb_frame_is(frame, OLCB_CONTROL_AMD)) {
        sender->defined = olcb_frame_source(frame);
    }
    require(olcb_frame_is_cid(frame) ? sender->defined == 0
                                     : olcb_frame_is(frame, OLCB_CONTROL_RID) ||
                                           sender->defined == olcb_frame_source(frame),
            "messages and AMR follow an AMD, and a new reservation follows an AMR");
    if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        sender->defined = 0;
    }
    olcb_link_sent(&sender->link, 0);
}

static void deliver(device *listener, const olcb_frame *frame)
{
    if (deaf && !olcb_frame_is_cid(frame)) {
        return;
    }
    olcb_link_receive(&listener->link, frame, 0);
}

/* `along` has a bit for each node that sends the very same frame at once, and so does not hear it.
 */
static bool transmit_with(device *actor, unsigned along)
{
    const olcb_frame frame = actor->mailbox;
    for (unsigned i = 0; i < MOST_NODES; i++) {
        const device *other = &world.devices[i];
        if ((along >> i & 1U) != 0 &&
            (i >= nodes || i <= index_of(actor) || !can_hear(other, actor) || !is_loaded(other) ||
             other->mailbox.id != frame.id || frame.length > 0)) {
            return false;
        }
    }
    if (!is_loaded(actor)) {
        return false;
    }
    for (unsigned i = 0; i < nodes; i++) {
        device *other = &world.devices[i];
        if (other == actor || (along >> i & 1U) != 0) {
            confirm(other);
        } else if (can_hear(other, actor)) {
            deliver(other, &frame);
        }
    }
    actor->has_spoken |= along == 0 && !world.split;
    return true;
}

static bool transmit(device *actor)
{
    return transmit_with(actor, 0);
}

static bool transmit_with_1(device *actor)
{
    return transmit_with(actor, 1U << 1);
}

static bool transmit_with_2(device *actor)
{
    return transmit_with(actor, 1U << 2);
}

static bool transmit_with_both(device *actor)
{
    return transmit_with(actor, 1U << 1 | 1U << 2);
}

static bool abort_frame(device *actor)
{
    if (!olcb_link_wants_abort(&actor->link)) {
        return false;
    }
    olcb_link_unsent(&actor->link);
    return true;
}

static bool end_wait(device *actor)
{
    if (actor->slot.state != OLCB_SLOT_WAITING || actor->wait_is_over) {
        return false;
    }
    actor->wait_is_over = true;
    return true;
}

static bool meet_error(device *actor)
{
    if (world.errors_left == 0 || !is_loaded(actor)) {
        return false;
    }
    world.errors_left--;
    olcb_link_transmit_error(&actor->link);
    return true;
}

static bool reset(device *actor)
{
    if (world.resets_left == 0) {
        return false;
    }
    world.resets_left--;
    power_up(actor);
    return true;
}

static bool join(device *actor)
{
    if (!world.split || index_of(actor) > 0) {
        return false;
    }
    world.split = false;
    return true;
}

/* The network is at rest when none of the first ORDINARY_STEPS is possible. */
enum { ORDINARY_STEPS = 8 };
static const step steps[] = {{"hands over a frame", hand_over},
                             {"sends it", transmit},
                             {"sends it with node 1", transmit_with_1},
                             {"sends it with node 2", transmit_with_2},
                             {"sends it with both others", transmit_with_both},
                             {"aborts it", abort_frame},
                             {"ends its wait", end_wait},
                             {"joins the others", join},
                             {"meets an error", meet_error},
                             {"resets", reset}};

/* Clears what the stack writes before it next reads, so that equal states compare equal. */
static void clear_dead_fields(device *actor)
{
    actor->link.now = actor->link.idle_time = 0;
    if (!is_loaded(actor)) {
        memset(&actor->mailbox, 0, sizeof actor->mailbox);
        actor->link.sending_control = 0;
        actor->link.overtaken = false;
        actor->node.pulled = 0;
        actor->link.clients.speaker = NULL;
    }
    if (!actor->link.outbox_full) {
        memset(&actor->link.outbox, 0, sizeof actor->link.outbox);
    }
}

static guint hash_device(gconstpointer state)
{
    uint64_t words[sizeof(device) / sizeof(uint64_t)];
    uint64_t hash = 0;
    memcpy(words, state, sizeof words);
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        hash = ((hash ^ hash >> 32) + words[i]) * GOLDEN_RATIO;
    }
    return (guint)(hash >> 32);
}

static gboolean same_device(gconstpointer one, gconstpointer other)
{
    return memcmp(one, other, sizeof(device)) == 0;
}

static uint64_t number_of(device *actor)
{
    clear_dead_fields(actor);
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(device_states, actor));
    if (number == 0) {
        number = g_hash_table_size(device_states) + 1;
        require(number < 1U << INDEX_BITS, "a node has few enough states to number");
        g_hash_table_insert(device_states, g_memdup2(actor, sizeof *actor),
                            GUINT_TO_POINTER(number));
    }
    return number;
}

static void check_at_rest(void)
{
    for (unsigned i = 0; i < nodes; i++) {
        const device *one = &world.devices[i];
        require(olcb_slot_is_permitted(&one->slot) && one->node.initialized,
                "every node ends Permitted and Initialized");
        for (unsigned j = 0; j < nodes; j++) {
            require(i == j || one->slot.alias != world.devices[j].slot.alias ||
                        !(one->has_spoken || world.probed),
                    "no two nodes keep one alias once either has spoken");
        }
    }
}

/* Nodes that were silent since their segments joined may share an alias, so make them speak. */
static void probe(void)
{
    olcb_frame enquiry;
    olcb_control_frame(&enquiry, OLCB_CONTROL_AME, 0xFFF, 0);
    for (unsigned i = 0; i < nodes; i++) {
        deliver(&world.devices[i], &enquiry);
    }
    world.probed = true;
    world.resets_left = world.errors_left = 0;
}

static void search(void);

static void descend(void)
{
    require(depth + 1 < MOST_STEPS, "every run ends");
    trail[++depth].step = NULL;
    search();
    depth--;
}

/* A state counts as finished only after all that follows it, so a cycle runs into MOST_STEPS. */
static void search(void)
{
    uint64_t key = world.resets_left << 4 | world.errors_left << 2 | (unsigned)world.split << 1 |
                   (unsigned)world.probed;
    for (unsigned i = 0; i < nodes; i++) {
        if (nodes > 2) {
            hand_over(&world.devices[i]);
        }
        key = key << INDEX_BITS | number_of(&world.devices[i]);
    }
    if (g_hash_table_contains(finished, &key)) {
        return;
    }
    network here;
    memcpy(&here, &world, sizeof here);
    bool at_rest = true;
    for (size_t kind = 0; kind < G_N_ELEMENTS(steps); kind++) {
        for (unsigned i = 0; i < nodes; i++) {
            trail[depth].step = steps[kind].name;
            trail[depth].actor = i;
            if (steps[kind].take(&world.devices[i])) {
                at_rest = at_rest && kind >= ORDINARY_STEPS;
                descend();
                memcpy(&world, &here, sizeof world);
            }
        }
    }
    if (at_rest) {
        trail[depth].step = "is at rest with the others, and all get an AME";
        check_at_rest();
        ends += world.probed;
        if (!world.probed) {
            probe();
            descend();
        }
    }
    g_hash_table_add(finished, g_memdup2(&key, sizeof key));
}

static guint hash_key(gconstpointer key)
{
    return (guint)((*(const uint64_t *)key * GOLDEN_RATIO) >> 32);
}

static unsigned bound(const char *text, unsigned least, unsigned most)
{
    guint64 value = 0;
    if (text == NULL || !g_ascii_string_to_unsigned(text, 10, least, most, &value, NULL)) {
        fputs("Usage: interleavings NODES SHARED_ALIASES RESETS ERRORS SEGMENTS [deaf]\n", stderr);
        exit(2);
    }
    return (unsigned)value;
}

int main(int argc, char **argv)
{
    nodes = bound(argc > 5 ? argv[1] : NULL, 2, MOST_NODES);
    shared_aliases = bound(argv[2], 1, 9);
    world.resets_left = bound(argv[3], 0, MOST_FAULTS);
    world.errors_left = bound(argv[4], 0, MOST_FAULTS);
    world.split = bound(argv[5], 1, 2) == 2;
    deaf = argc > 6;
    device_states = g_hash_table_new_full(hash_device, same_device, g_free, NULL);
    finished = g_hash_table_new_full(hash_key, g_int64_equal, g_free, NULL);
    for (unsigned i = 0; i < nodes; i++) {
        power_up(&world.devices[i]);
    }
    search();
    require(ends > 0, "some run ends");
    printf("nodes %s, shared aliases %s, resets %s, errors %s, segments %s: %u states, all hold\n",
           argv[1], argv[2], argv[3], argv[4], argv[5], g_hash_table_size(finished));
    return 0;
}
