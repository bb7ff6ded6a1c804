#include "harness/commands/check/recent_frames.h"

#include <string.h>

enum { CONTEXT_FRAMES = 6, NO_ALIAS = OLCB_ALIAS_MASK + 1 };

typedef struct {
    olcb_node_id node;
    unsigned alias;
} suspect;

void recent_frames_add(recent_frames *recent, const bus_frame *frame, olcb_node_id sender)
{
    seen_frame *slot = &recent->ring[recent->count++ % RECENT_FRAMES];
    *slot = (seen_frame){.frame = *frame, .serial = recent->count, .sender = sender};
}

/* Age 0 is the newest. NULL past the oldest. */
static const seen_frame *at_age(const recent_frames *recent, size_t age)
{
    return age < MIN(recent->count, RECENT_FRAMES)
               ? &recent->ring[(recent->count - 1 - age) % RECENT_FRAMES]
               : NULL;
}

static bool same_frame(const bus_frame *a, const bus_frame *b)
{
    return a->number == b->number && a->frame.id == b->frame.id &&
           a->frame.length == b->frame.length &&
           memcmp(a->frame.data, b->frame.data, a->frame.length) == 0;
}

static seen_frame recall(const recent_frames *recent, const bus_frame *frame)
{
    if (frame == NULL) {
        return (seen_frame){0};
    }
    const seen_frame *seen = NULL;
    for (size_t age = 0; (seen = at_age(recent, age)) != NULL; age++) {
        if (same_frame(&seen->frame, frame)) {
            return *seen;
        }
    }
    return (seen_frame){.frame = *frame};
}

int64_t seen_frame_index(const GArray *quoted, const seen_frame *seen)
{
    for (guint i = 0; i < quoted->len; i++) {
        const seen_frame *other = &g_array_index(quoted, seen_frame, i);
        if (same_frame(&other->frame, &seen->frame) &&
            (other->serial == seen->serial || seen->serial == 0)) {
            return i;
        }
    }
    return NO_FRAME;
}

static bool is_from(const seen_frame *seen, const suspect *who)
{
    if (seen->sender != 0 && who->node != 0) {
        return seen->sender == who->node;
    }
    return olcb_frame_source(&seen->frame.frame) == who->alias;
}

static bool concerns(const seen_frame *seen, const suspect *who)
{
    const olcb_frame *frame = &seen->frame.frame;
    return olcb_frame_is_openlcb(frame) &&
           (is_from(seen, who) || olcb_frame_source(frame) == who->alias ||
            (who->alias != 0 && olcb_frame_destination(frame) == who->alias));
}

static void quote(GArray *quoted, seen_frame seen, bool from_suspect)
{
    if (seen.frame.number == 0 || seen_frame_index(quoted, &seen) != NO_FRAME) {
        return;
    }
    seen.role = seen.frame.origin == ORIGIN_TESTER ? SENDER_TESTER
                : from_suspect                     ? SENDER_DEVICE
                                                   : SENDER_OTHER;
    guint place = quoted->len;
    for (; place > 0; place--) {
        const seen_frame *before = &g_array_index(quoted, seen_frame, place - 1);
        if (before->frame.number < seen.frame.number ||
            (before->frame.number == seen.frame.number && before->serial <= seen.serial)) {
            break;
        }
    }
    g_array_insert_val(quoted, place, seen);
}

static suspect suspect_of(const recent_frames *recent, uint8_t interface,
                          const monitor_finding *finding)
{
    if (finding->frame != NULL) {
        return (suspect){finding->node, olcb_frame_source(&finding->frame->frame)};
    }
    const seen_frame *seen = NULL;
    for (size_t age = 0; finding->node != 0 && (seen = at_age(recent, age)) != NULL; age++) {
        if (seen->frame.segment == interface && seen->sender == finding->node) {
            return (suspect){finding->node, olcb_frame_source(&seen->frame.frame)};
        }
    }
    return (suspect){finding->node, NO_ALIAS};
}

void recent_frames_quote(const recent_frames *recent, uint8_t interface,
                         const monitor_finding *finding, GArray *quoted, seen_frame *cause,
                         seen_frame *offending)
{
    const suspect who = suspect_of(recent, interface, finding);
    *cause = recall(recent, finding->cause);
    *offending = recall(recent, finding->frame);
    quote(quoted, *offending, true);
    quote(quoted, *cause, is_from(cause, &who));
    size_t wanted = CONTEXT_FRAMES;
    const seen_frame *next = NULL;
    const seen_frame *seen = NULL;
    for (size_t age = 0; wanted > 0 && (seen = at_age(recent, age)) != NULL; age++) {
        if (seen->frame.segment != interface || !concerns(seen, &who)) {
            continue;
        }
        /* A finding may come long after its frame. Of what followed, the next frame is enough. */
        if (seen->frame.time_us > finding->time_us ||
            (finding->frame != NULL && seen->serial > offending->serial)) {
            next = seen;
        } else {
            quote(quoted, *seen, is_from(seen, &who));
            wanted--;
        }
    }
    if (next != NULL) {
        quote(quoted, *next, is_from(next, &who));
    }
}
