/* lockstep:COMMAND, a program in virtual time (docs/lockstep.md). */
#include "harness/link/interrupt.h"
#include "harness/link/link.h"
#include "harness/sim/arbitration.h"
#include "harness/sim/frame_queue.h"
#include "harness/sim/lockstep_device.h"
#include "harness/wire/gridconnect.h"
#include "harness/wire/wire_time.h"
#include "reports/error.h"

#include <inttypes.h>

/* After this many ticks in a row that bring no frame and ask for another within the millisecond,
 * a device is ticked every millisecond. */
enum { MOST_HASTY_TICKS = 100 };

/* A device floods if, unprompted, it gets this far ahead of what a bus could carry. */
#define MOST_BACKLOG_US SECONDS(10)

typedef struct {
    bus_link link;
    char *command;
    lockstep_device *device; /* NULL once it has failed */
    GError *failure;
    lockstep_answer answer;
    bool knows_features;
    bool transmitter_on;  /* the device's frames take bus time, and it is told when each has left */
    frame_queue outgoing; /* the tester's frames */
    frame_queue offered;  /* the device's, while `transmitter_on` */
    frame_queue *sending; /* the one whose first frame is on the wire, or NULL */
    frame_queue passed;   /* for receive() */
    int64_t now_us, powered_up_us, ticked_us, due_us;
    int64_t frame_ends_us, device_busy_until_us;
    unsigned hasty_ticks;
} lockstep_link;

static void schedule(lockstep_link *self)
{
    const int64_t clock_us = self->now_us - self->powered_up_us;
    const int64_t next_millisecond_us = clock_us - clock_us % 1000 + 1000;
    const bool sent = self->answer.frames->len > 0;
    int64_t until_us = self->answer.idle_until;
    self->hasty_ticks = sent || until_us >= next_millisecond_us ? 0 : self->hasty_ticks + 1;
    if (until_us == LOCKSTEP_EVERY_MILLISECOND || (until_us <= clock_us && !sent) ||
        self->hasty_ticks > MOST_HASTY_TICKS) {
        until_us = next_millisecond_us;
    }
    self->due_us =
        until_us == TIME_NEVER ? TIME_NEVER : self->powered_up_us + MAX(until_us, clock_us);
}

static void take_frames(lockstep_link *self, int64_t slack_us)
{
    for (guint i = 0; i < self->answer.frames->len; i++) {
        const bus_frame sent = {.frame = g_array_index(self->answer.frames, olcb_frame, i),
                                .time_us = self->now_us,
                                .slack_us = slack_us,
                                .origin = ORIGIN_BUS};
        frame_queue_push(self->transmitter_on ? &self->offered : &self->passed, &sent);
        self->device_busy_until_us =
            MAX(self->device_busy_until_us, self->now_us) + wire_time_us(&sent.frame);
    }
    if (self->failure == NULL && self->device_busy_until_us - self->now_us > MOST_BACKLOG_US) {
        g_set_error_literal(&self->failure, LCCSPEC_ERROR, ERROR_BENCH,
                            "the device floods the bus: it sends far more than 125 kbit/s carries");
    }
}

static void tell(lockstep_link *self, const char *line)
{
    if (self->device == NULL) {
        return;
    }
    g_array_set_size(self->answer.frames, 0);
    const int64_t asked_at = g_get_monotonic_time();
    const bool answered = lockstep_device_ask(self->device, line, &self->answer, &self->failure);
    /* A program that never finishes its answer may be keeping real time between these frames. */
    take_frames(self, answered ? 0 : g_get_monotonic_time() - asked_at);
    schedule(self);
    if (self->failure != NULL) {
        g_clear_pointer(&self->device, lockstep_device_stop);
    }
}

static void tick(lockstep_link *self)
{
    char line[32];
    g_snprintf(line, sizeof line, "tick %" PRId64, self->now_us - self->powered_up_us);
    self->ticked_us = self->now_us;
    self->link.ticks++;
    tell(self, line);
}

static void catch_up(lockstep_link *self)
{
    if (self->ticked_us != self->now_us) {
        tick(self);
    }
}

static void deliver_tester_frame(lockstep_link *self)
{
    bus_frame sent;
    char line[GRIDCONNECT_SIZE];
    frame_queue_pop(&self->outgoing, &sent);
    sent.time_us = self->now_us;
    catch_up(self);
    if (self->device != NULL) {
        frame_queue_push(&self->passed, &sent);
        self->device_busy_until_us = self->now_us;
        gridconnect_format(&sent.frame, line);
        tell(self, line);
    }
}

static void deliver_device_frame(lockstep_link *self)
{
    bus_frame sent;
    frame_queue_pop(&self->offered, &sent);
    sent.time_us = self->now_us;
    frame_queue_push(&self->passed, &sent);
    catch_up(self);
    tell(self, "sent");
}

/* Of two equal headers, which would spoil each other on a real bus, the device's goes first. */
static void arbitrate(lockstep_link *self)
{
    const bus_frame *testers = frame_queue_peek(&self->outgoing);
    const bus_frame *devices = frame_queue_peek(&self->offered);
    if (self->sending != NULL || (testers == NULL && devices == NULL)) {
        return;
    }
    const bool tester_wins =
        devices == NULL || (testers != NULL && arbitration_field(&testers->frame) <
                                                   arbitration_field(&devices->frame));
    self->sending = tester_wins ? &self->outgoing : &self->offered;
    self->frame_ends_us = self->now_us + wire_time_us(&frame_queue_peek(self->sending)->frame);
}

static void end_frame(lockstep_link *self)
{
    if (g_steal_pointer(&self->sending) == &self->offered) {
        deliver_device_frame(self);
    } else {
        deliver_tester_frame(self);
    }
}

static void lockstep_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    lockstep_link *self = (lockstep_link *)link;
    const bus_frame queued = {.frame = *frame, .origin = ORIGIN_TESTER, .segment = segment};
    frame_queue_push(&self->outgoing, &queued);
}

static link_status lockstep_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    lockstep_link *self = (lockstep_link *)link;
    while (!interrupt_requested()) {
        if (frame_queue_pop(&self->passed, &event->frame)) {
            return LINK_FRAME;
        }
        if (self->failure != NULL) {
            event->detail = self->failure->message;
            return LINK_EXITED;
        }
        arbitrate(self);
        const int64_t next_us = MIN(self->due_us, self->sending ? self->frame_ends_us : TIME_NEVER);
        if (next_us == TIME_NEVER && deadline_us == TIME_NEVER) {
            event->detail = "the device is idle for ever";
            return LINK_LOST;
        }
        if (next_us > deadline_us) {
            self->now_us = MAX(self->now_us, deadline_us);
            event->detail = "the deadline came";
            return LINK_TIMEOUT;
        }
        self->now_us = next_us;
        if (self->due_us == next_us) {
            tick(self);
        } else {
            end_frame(self);
        }
    }
    event->detail = "interrupted";
    return LINK_INTERRUPTED;
}

static int64_t lockstep_now(const bus_link *link)
{
    return ((const lockstep_link *)link)->now_us;
}

static void power_down(lockstep_link *self)
{
    g_clear_pointer(&self->device, lockstep_device_stop);
    g_clear_error(&self->failure);
    frame_queue_clear(&self->outgoing);
    frame_queue_clear(&self->offered);
    frame_queue_clear(&self->passed);
    self->sending = NULL;
    self->transmitter_on = false;
}

static bool lockstep_restart(bus_link *link, GError **error)
{
    lockstep_link *self = (lockstep_link *)link;
    power_down(self);
    self->device = lockstep_device_start(self->command, &self->failure);
    if (self->device == NULL) {
        g_propagate_error(error, g_error_copy(self->failure));
        return false;
    }
    self->powered_up_us = self->device_busy_until_us = self->now_us;
    self->hasty_ticks = 0;
    tick(self);
    if (!self->knows_features) {
        tell(self, "features");
        self->knows_features = self->device != NULL;
    }
    if (g_hash_table_contains(self->answer.features, "transmitter")) {
        self->transmitter_on = true;
        tell(self, "transmitter on");
    }
    return true;
}

static bool lockstep_supports(bus_link *link, const char *feature)
{
    return g_hash_table_contains(((lockstep_link *)link)->answer.features, feature);
}

static void lockstep_extend(bus_link *link, const char *line)
{
    lockstep_link *self = (lockstep_link *)link;
    catch_up(self);
    tell(self, line);
}

static const struct child_process *lockstep_program(const bus_link *link)
{
    const lockstep_device *device = ((const lockstep_link *)link)->device;
    return device != NULL ? lockstep_device_program(device) : NULL;
}

static void lockstep_close(bus_link *link)
{
    lockstep_link *self = (lockstep_link *)link;
    power_down(self);
    g_array_unref(self->answer.frames);
    g_hash_table_unref(self->answer.features);
    g_free(self->command);
    g_free(self);
}

static const link_operations operations = {.send = lockstep_send,
                                           .receive = lockstep_receive,
                                           .now = lockstep_now,
                                           .restart = lockstep_restart,
                                           .supports = lockstep_supports,
                                           .extend = lockstep_extend,
                                           .program = lockstep_program,
                                           .close = lockstep_close};

static bus_link *lockstep_open(const char *command, GError **error)
{
    lockstep_link *self = g_new0(lockstep_link, 1);
    self->link = (bus_link){.operations = &operations,
                            .description = g_strconcat("lockstep:", command, NULL),
                            .segments = 1,
                            .virtual_time = true,
                            .exclusive = true,
                            .error_free = true};
    self->command = g_strdup(command);
    self->answer.frames = g_array_new(FALSE, FALSE, sizeof(olcb_frame));
    self->answer.features = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (!lockstep_restart(&self->link, error)) {
        link_close(&self->link);
        return NULL;
    }
    return &self->link;
}

const link_transport transport_lockstep = {"lockstep", "lockstep:COMMAND", lockstep_open};
