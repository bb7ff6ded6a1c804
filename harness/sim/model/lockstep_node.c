#include "harness/sim/model/lockstep_node.h"

#include "harness/link/interrupt.h"
#include "harness/sim/frame_queue.h"
#include "harness/sim/lockstep_device.h"
#include "harness/wire/gridconnect.h"
#include "harness/wire/roster.h"
#include "reports/error.h"

#include <inttypes.h>

/* How long a frame takes from the program to its controller. */
enum { REACTION_US = 200 };

/* A program that asks for ticks more closely than this, and sends nothing, gets them this often. */
enum { SHORTEST_IDLE_US = 100 };

struct lockstep_node {
    sim_station *station;
    lockstep_device *device; /* NULL once it has failed */
    lockstep_answer answer;
    frame_queue made; /* with the time when each was; the first may be with the station */
    sim_timer tick_timer, send_timer;
    int64_t zero_us;   /* when its clock read 0 */
    int64_t ticked_us; /* its clock's last reading */
    GError *failure;
};

static int64_t now_us(const lockstep_node *node)
{
    return sim_clock_now(node->tick_timer.clock);
}

static void offer_frame(void *context)
{
    lockstep_node *node = context;
    const bus_frame *next = frame_queue_peek(&node->made);
    if (next == NULL || sim_station_pending(node->station) > 0) {
        return;
    }
    if (next->time_us + REACTION_US > now_us(node)) {
        sim_timer_set(&node->send_timer, next->time_us + REACTION_US);
    } else {
        sim_station_send(node->station, &next->frame);
    }
}

static void schedule_tick(lockstep_node *node)
{
    const int64_t asked_us = node->answer.idle_until;
    const int64_t soonest_us =
        node->ticked_us + (node->answer.frames->len > 0 ? 0 : SHORTEST_IDLE_US);
    const int64_t due_us = asked_us == LOCKSTEP_EVERY_MILLISECOND
                               ? node->ticked_us + MILLISECONDS(1)
                               : MAX(asked_us, soonest_us);
    sim_timer_set(&node->tick_timer, due_us == TIME_NEVER || node->device == NULL
                                         ? TIME_NEVER
                                         : node->zero_us + due_us);
}

static void tell(lockstep_node *node, const char *line)
{
    if (node->device == NULL) {
        return;
    }
    g_array_set_size(node->answer.frames, 0);
    lockstep_device_ask(node->device, line, &node->answer, &node->failure);
    for (guint i = 0; i < node->answer.frames->len; i++) {
        frame_queue_push(&node->made,
                         &(bus_frame){.frame = g_array_index(node->answer.frames, olcb_frame, i),
                                      .time_us = now_us(node)});
    }
    if (node->failure == NULL && node->made.length > LOCKSTEP_MOST_FRAMES) {
        g_set_error_literal(&node->failure, LCCSPEC_ERROR, ERROR_BENCH,
                            "the device floods the bus: it sends far more than 125 kbit/s carries");
    }
    if (node->failure != NULL) {
        g_clear_pointer(&node->device, lockstep_device_stop);
    }
    schedule_tick(node);
    offer_frame(node);
}

static void tick(void *context)
{
    lockstep_node *node = context;
    char line[32];
    node->ticked_us = MAX(node->ticked_us, now_us(node) - node->zero_us);
    g_snprintf(line, sizeof line, "tick %" PRId64, node->ticked_us);
    tell(node, line);
}

void lockstep_node_extend(lockstep_node *node, const char *line)
{
    tick(node);
    tell(node, line);
}

static void on_received(void *context, const olcb_frame *frame)
{
    char line[GRIDCONNECT_SIZE];
    gridconnect_format(frame, line);
    lockstep_node_extend(context, line);
}

/* The protocol lets a program count its wait from when it made CID4. So its clock is held back by
 * the time that the frame queued, and it waits on the wire just as long as it meant to. */
static void on_transmitted(void *context, const olcb_frame *frame)
{
    lockstep_node *node = context;
    bus_frame sent;
    frame_queue_pop(&node->made, &sent);
    if (olcb_frame_is_openlcb(frame) && olcb_frame_is_cid(frame) &&
        olcb_frame_format(frame) == LAST_CID) {
        node->zero_us += now_us(node) - sent.time_us;
        schedule_tick(node);
    }
    offer_frame(node);
}

lockstep_node *lockstep_node_new(sim_bus *bus, const char *command, GHashTable *features,
                                 GError **error)
{
    static const sim_handlers handlers = {.received = on_received, .transmitted = on_transmitted};
    lockstep_device *device = lockstep_device_start(command, error);
    if (device == NULL) {
        return NULL;
    }
    lockstep_node *node = g_new(lockstep_node, 1);
    sim_clock *clock = sim_bus_clock(bus);
    *node = (lockstep_node){
        .station = sim_bus_attach(bus, &handlers, node),
        .device = device,
        .answer = {.frames = g_array_new(FALSE, FALSE, sizeof(olcb_frame)), .features = features},
        .tick_timer = {.clock = clock, .fire = tick, .context = node},
        .send_timer = {.clock = clock, .fire = offer_frame, .context = node},
        .zero_us = sim_clock_now(clock)};
    lockstep_node_extend(node, "features");
    if (node->failure != NULL) {
        g_propagate_error(error, g_steal_pointer(&node->failure));
        g_clear_pointer(&node, lockstep_node_free);
    }
    return node;
}

void lockstep_node_free(lockstep_node *node)
{
    if (node->failure != NULL && !interrupt_requested()) {
        g_printerr("lccspec: the modelled node hung: %s\n", node->failure->message);
    }
    g_clear_error(&node->failure);
    g_clear_pointer(&node->device, lockstep_device_stop);
    sim_timer_set(&node->tick_timer, TIME_NEVER);
    sim_timer_set(&node->send_timer, TIME_NEVER);
    sim_station_detach(node->station);
    frame_queue_clear(&node->made);
    g_array_unref(node->answer.frames);
    g_free(node);
}
