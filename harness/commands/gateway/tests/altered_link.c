/* altered:NAME. This table of links takes the place of the program's own. */
#include "harness/commands/gateway/tests/altered.h"
#include "reports/error.h"

#include <string.h>

bool altered_concerns(const altered_link *self, const bus_frame *frame)
{
    return (olcb_frame_kind(&frame->frame) & self->change->mask) == self->change->kind;
}

void altered_add(altered_link *self, const bus_frame *frame, unsigned segment, int64_t delay_us)
{
    frame_queue_push(&self->added, &(bus_frame){.frame = frame->frame,
                                                .time_us = link_now(self->inner) + delay_us,
                                                .origin = ORIGIN_BUS,
                                                .segment = (uint8_t)segment});
}

/* A hidden frame still takes its turn on the bus, as a standard frame, which a gateway ignores. */
static void altered_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    altered_link *self = (altered_link *)link;
    bus_frame heard = {.frame = *frame, .segment = segment};
    frame_queue_push(&self->unechoed[segment], &heard);
    if (self->change->hears != NULL && !self->change->hears(self, &heard)) {
        heard.frame = (olcb_frame){.id = 0x7FF, .flags = OLCB_FRAME_STANDARD, .length = 8};
    }
    link_send(self->inner, segment, &heard.frame);
}

static bool passes(altered_link *self, bus_frame *frame)
{
    if (frame->origin == ORIGIN_BUS) {
        return self->change->sends == NULL || self->change->sends(self, frame);
    }
    bus_frame original;
    frame_queue_pop(&self->unechoed[frame->segment], &original);
    frame->frame = original.frame;
    if (self->change->leaks && altered_concerns(self, frame)) {
        altered_add(self, frame, 1U - frame->segment, 0);
    }
    return true;
}

static link_status altered_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    altered_link *self = (altered_link *)link;
    for (;;) {
        const bus_frame *added = frame_queue_peek(&self->added);
        const int64_t due_us = added != NULL ? added->time_us : TIME_NEVER;
        if (due_us <= link_now(self->inner)) {
            frame_queue_pop(&self->added, &event->frame);
            return LINK_FRAME;
        }
        const link_status status = link_receive(self->inner, MIN(deadline_us, due_us), event);
        if (status == LINK_FRAME ? passes(self, &event->frame)
                                 : status != LINK_TIMEOUT || deadline_us < due_us) {
            return status;
        }
    }
}

static int64_t altered_now(const bus_link *link)
{
    return link_now(((const altered_link *)link)->inner);
}

static void forget(altered_link *self)
{
    frame_queue_clear(&self->unechoed[0]);
    frame_queue_clear(&self->unechoed[1]);
    frame_queue_clear(&self->added);
    memset(&self->memory, 0, sizeof self->memory);
}

static bool altered_restart(bus_link *link, GError **error)
{
    altered_link *self = (altered_link *)link;
    forget(self);
    return self->inner->operations->restart(self->inner, error);
}

static void altered_close(bus_link *link)
{
    altered_link *self = (altered_link *)link;
    forget(self);
    link_close(self->inner);
    g_free(self);
}

extern const link_transport transport_reference_gateway;

static bus_link *altered_open(const char *name, GError **error)
{
    static const link_operations operations = {.send = altered_send,
                                               .receive = altered_receive,
                                               .now = altered_now,
                                               .restart = altered_restart,
                                               .close = altered_close};
    const alteration *change = alterations;
    while (change->name != NULL && strcmp(change->name, name) != 0) {
        change++;
    }
    if (change->name == NULL) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "no alteration is called '%s'", name);
        return NULL;
    }
    bus_link *inner = transport_reference_gateway.open(change->options, error);
    altered_link *self = g_new(altered_link, 1);
    *self = (altered_link){.link = *inner, .inner = inner, .change = change};
    self->link.operations = &operations;
    self->link.description = g_strconcat("altered:", name, NULL);
    return &self->link;
}

static const link_transport transport_altered = {"altered", "altered:NAME", altered_open};

const link_transport *const link_transports[] = {&transport_altered, NULL};
