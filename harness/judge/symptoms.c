#include "harness/judge/symptoms.h"

#include "harness/judge/recorded.h"
#include "harness/wire/frame_kind.h"
#include "harness/wire/parts.h"

/* How far to look for the device's frames around a trigger. */
enum { NEARBY_FRAMES = 64, MOST_ANSWERS = 2 };

typedef struct {
    const result_scenario *record;
    const result_finding *finding;
    GArray *symptoms;
} examination;

G_GNUC_PRINTF(2, 3) static void add(const examination *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const GQuark symptom = g_quark_from_string(text);
    g_array_append_val(self->symptoms, symptom);
}

/* What the device meant it to be, though it may have sent it as a remote frame. */
static const char *kind_name(const result_frame *recorded)
{
    olcb_frame frame = frame_of_recorded(recorded);
    if (recorded->sender == SENDER_DEVICE && !recorded->standard) {
        frame.flags = 0;
    }
    return frame_kind_of(&frame).name;
}

static olcb_alias source_of(const result_frame *recorded)
{
    return recorded->id & OLCB_ALIAS_MASK;
}

static bool is_addressed(const result_frame *recorded)
{
    const olcb_frame frame = frame_of_recorded(recorded);
    return frame_is_addressed_message(&frame);
}

/* 0 if it has none. */
static olcb_alias destination_of(const result_frame *recorded)
{
    const olcb_frame frame = frame_of_recorded(recorded);
    message_view view;
    return frame_view(&frame, &view) ? view.destination : 0;
}

static bool has_used(const examination *self, frame_sender sender, olcb_alias alias)
{
    const int64_t middle = self->finding->cause >= 0 ? self->finding->cause : self->finding->frame;
    for (int64_t i = MAX(middle - NEARBY_FRAMES, 0); i < middle + NEARBY_FRAMES; i++) {
        const result_frame *other = recorded_frame(self->record, i);
        if (other != NULL && other->sender == sender && source_of(other) == alias) {
            return true;
        }
    }
    return false;
}

/* Any frame but CID from the node's own alias is the same to it. */
static const char *trigger_name(const examination *self, const result_frame *trigger)
{
    const olcb_frame frame = frame_of_recorded(trigger);
    const bool collides = trigger->sender != SENDER_DEVICE && olcb_frame_is_openlcb(&frame) &&
                          !olcb_frame_is_cid(&frame) &&
                          has_used(self, SENDER_DEVICE, source_of(trigger));
    return collides ? "collision" : kind_name(trigger);
}

static void add_answer(const examination *self, const result_frame *trigger,
                       const result_frame *answer)
{
    if (trigger->sender == SENDER_DEVICE) {
        return;
    }
    if (destination_of(answer) != 0 && destination_of(answer) != source_of(trigger)) {
        add(self, "misaddressed");
    } else if (destination_of(trigger) != 0 &&
               !has_used(self, SENDER_DEVICE, destination_of(trigger))) {
        add(self, "answers for another");
    }
}

/* A reply that is missed may have come in a form that could not be recognised. */
static void add_missing(const examination *self, const result_frame *trigger)
{
    const int64_t cause = self->finding->cause;
    unsigned answers = 0;
    add(self, "no answer to %s", trigger_name(self, trigger));
    for (int64_t i = cause + 1; i < cause + NEARBY_FRAMES && answers < MOST_ANSWERS; i++) {
        const result_frame *next = recorded_frame(self->record, i);
        if (next == NULL || next->time_us > self->finding->time_us ||
            (next->sender != SENDER_DEVICE && answers > 0)) {
            break;
        }
        if (next->sender == SENDER_DEVICE) {
            add(self, "frame %" G_GINT64_FORMAT " of %s", i, self->record->id);
            if (answers++ == 0 && i == cause + 1) {
                add(self, "%s draws %s", trigger_name(self, trigger), kind_name(next));
                add_answer(self, trigger, next);
            }
        }
    }
}

GArray *symptoms_of(const result_scenario *record, const result_finding *finding)
{
    const examination self = {record, finding, g_array_new(FALSE, FALSE, sizeof(GQuark))};
    const result_frame *trigger = recorded_frame(record, finding->cause);
    const result_frame *offender = recorded_frame(record, finding->frame);
    if (trigger != NULL) {
        add(&self, "frame %" G_GINT64_FORMAT " of %s", finding->cause, record->id);
    }
    if (offender != NULL) {
        add(&self, "frame %" G_GINT64_FORMAT " of %s", finding->frame, record->id);
    }
    if (offender != NULL && offender->sender == SENDER_DEVICE && is_addressed(offender) &&
        !has_used(&self, SENDER_TESTER, destination_of(offender))) {
        add(&self, "misaddressed");
    }
    /* A node that never sees a kind of frame misses the collisions by it too. */
    if (trigger != NULL && !finding->fatal && finding->source == SOURCE_MONITOR &&
        strcmp(trigger_name(&self, trigger), kind_name(trigger)) != 0) {
        add(&self, "no answer to %s", kind_name(trigger));
    }
    if (trigger != NULL && finding->fatal) {
        add(&self, "dies of %s",
            trigger->standard || trigger->remote ? "foreign frame" : trigger_name(&self, trigger));
    } else if (trigger != NULL && offender != NULL) {
        add(&self, "%s draws %s", trigger_name(&self, trigger), kind_name(offender));
        add_answer(&self, trigger, offender);
    } else if (trigger != NULL) {
        add_missing(&self, trigger);
    } else if (offender != NULL) {
        add(&self, "sends %s", kind_name(offender));
    }
    if (finding->source == SOURCE_MONITOR && finding->message != NULL) {
        add(&self, "%s", finding->message);
    }
    return self.symptoms;
}
