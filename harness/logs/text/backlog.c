#include "harness/logs/text/backlog.h"

#include "harness/logs/text/finders.h"
#include "harness/wire/roster.h"

#include <string.h>

/* How far apart JMRI's two copies of a frame may be. */
#define ECHO_US MILLISECONDS(500)
enum { ECHO_FRAMES = 64 };

static backlog_entry *entry_at(frame_backlog *backlog, uint64_t index)
{
    return &backlog->ring[index % BACKLOG_FRAMES];
}

static bool is_jmri(const capture_format *format)
{
    return format == &format_jmri || format == &format_jmri_words;
}

static bool is_same_frame(const olcb_frame *a, const olcb_frame *b)
{
    return a->id == b->id && a->flags == b->flags && a->length == b->length &&
           memcmp(a->data, b->data, a->length) == 0;
}

static bool is_second_copy(const backlog_entry *first, const backlog_entry *second, uint64_t apart)
{
    const capture_record *a = &first->record;
    const capture_record *b = &second->record;
    if (first->repeated || !is_same_frame(&a->frame, &b->frame)) {
        return false;
    }
    /* JMRI logs a frame from its hub both as sent and as received. */
    if (first->format == second->format) {
        return is_jmri(first->format) && a->mark != b->mark && a->mark != MARK_NONE &&
               b->mark != MARK_NONE && apart <= ECHO_FRAMES &&
               ABS(b->stamp.time_us - a->stamp.time_us) <= ECHO_US;
    }
    /* OlcbChecker logs each frame at two layers. Other lines give one frame in two notations. */
    return first->format == &format_checker || second->format == &format_checker
               ? a->mark == b->mark || a->mark == MARK_NONE || b->mark == MARK_NONE
               : first->place == second->place && apart == 1;
}

static bool drop_second_copy(frame_backlog *backlog, const backlog_entry *second)
{
    const bool far =
        is_jmri(second->format) || second->format == &format_checker || backlog->has_checker_frames;
    const uint64_t reach = MIN(backlog->added, far ? BACKLOG_FRAMES : 1);
    for (uint64_t apart = reach; apart > 0; apart--) {
        backlog_entry *first = entry_at(backlog, backlog->added - apart);
        if (is_second_copy(first, second, apart)) {
            first->repeated = true;
            if (first->format == second->format) {
                first->record.mark = MARK_RECEIVED;
            }
            /* JMRI's words quote the raw data of a frame that it does not know. */
            if (first->place != second->place || first->format == second->format ||
                !is_jmri(first->format)) {
                sink_pass_over(backlog->sink, &backlog->sink->summary->repeats,
                               first->format == second->format ? "as sent and as received"
                                                               : "in two notations");
            }
            return true;
        }
    }
    return false;
}

static void spell_checks(frame_backlog *backlog, const olcb_frame *amd)
{
    for (uint64_t i = backlog->released; i < backlog->added; i++) {
        backlog_entry *entry = entry_at(backlog, i);
        olcb_frame *cid = &entry->record.frame;
        const unsigned sequence = cid->id >> 24 & 7;
        if (entry->unspelled && olcb_frame_source(cid) == olcb_frame_source(amd) &&
            sequence >= LAST_CID) {
            const olcb_node_id part = frame_stated_node(amd) >> 12 * (sequence - LAST_CID);
            cid->id |= (uint32_t)(part & 0xFFF) << 12;
            entry->unspelled = false;
        }
    }
}

static void release_one(frame_backlog *backlog)
{
    capture_sink *sink = backlog->sink;
    const backlog_entry *entry = entry_at(backlog, backlog->released++);
    const uint64_t place = sink->place;
    sink->place = entry->place;
    if (entry->unspelled) {
        sink_unreadable(
            sink, NULL,
            "JMRI's words leave out the Node ID of a CID frame; tick \"Show raw data\"");
    } else {
        sink_record(sink, entry->format, &entry->record);
    }
    sink->place = place;
}

static bool must_wait(frame_backlog *backlog)
{
    const backlog_entry *oldest = entry_at(backlog, backlog->released);
    const uint64_t held = backlog->added - backlog->released;
    /* Its mark changes if it proves to be the hub's, and not JMRI's own. */
    const bool may_be_echoed = backlog->sink->options->look_ahead && is_jmri(oldest->format) &&
                               !oldest->repeated && held <= ECHO_FRAMES;
    return held < BACKLOG_FRAMES && (oldest->unspelled || may_be_echoed);
}

void backlog_add(frame_backlog *backlog, const capture_format *format, const capture_record *record)
{
    const olcb_frame *frame = &record->frame;
    const bool worded = format == &format_jmri_words && olcb_frame_is_openlcb(frame);
    const backlog_entry entry = {*record, format, backlog->sink->place,
                                 .unspelled = worded && olcb_frame_is_cid(frame)};
    backlog->has_checker_frames = backlog->has_checker_frames || format == &format_checker;
    if (record->kind == RECORD_FRAME && drop_second_copy(backlog, &entry)) {
        return;
    }
    if (worded && olcb_frame_is(frame, OLCB_CONTROL_AMD)) {
        spell_checks(backlog, frame);
    }
    *entry_at(backlog, backlog->added++) = entry;
    /* Other formats' records point into their line, so they cannot wait. */
    while (backlog->released < backlog->added && !(is_jmri(format) && must_wait(backlog))) {
        release_one(backlog);
    }
}

void backlog_release(frame_backlog *backlog)
{
    while (backlog->released < backlog->added) {
        release_one(backlog);
    }
}
