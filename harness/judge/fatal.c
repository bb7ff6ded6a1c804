#include "harness/judge/fatal.h"

#include "harness/bench/recover.h"
#include "harness/judge/recorded.h"
#include "harness/judge/reproduce.h"
#include "harness/wire/describe.h"
#include "harness/wire/frame_kind.h"
#include "reports/frame_text.h"

/* A requirement that says how to meet such a frame must get its own verdict on it. Only those of
 * the frame's own standard can, and each is tried until it has failed. */
static bool must_meet(const run_session *session, const scenario *script, const olcb_frame *frame)
{
    const requirement *about = script->covers.count > 0 ? script->covers.items[0] : NULL;
    for (size_t i = 0; about != NULL && i < session->result->requirements->len; i++) {
        const result_requirement *entry = session->result->requirements->pdata[i];
        if (strcmp(entry->id, about->id) == 0) {
            return !g_hash_table_contains(session->judge->confirmed, about->id) &&
                   (entry->named || strcmp(about->standard, frame_kind_of(frame).standard) == 0);
        }
    }
    return true;
}

void fatal_withhold(run_session *session, const scenario *script)
{
    g_array_set_size(session->withheld, 0);
    for (size_t i = 0; i < session->fatal_frames->len; i++) {
        const olcb_frame *frame = &g_array_index(session->fatal_frames, olcb_frame, i);
        if (!must_meet(session, script, frame)) {
            g_array_append_val(session->withheld, *frame);
        }
    }
    recover_withhold(session->judge->bench, session->withheld);
}

static bool is_known(const run_session *session, const olcb_frame *frame)
{
    for (size_t i = 0; i < session->fatal_frames->len; i++) {
        if (frames_are_alike(&g_array_index(session->fatal_frames, olcb_frame, i), frame)) {
            return true;
        }
    }
    return false;
}

static void name_frame(run_session *session, const result_scenario *record, result_finding *finding,
                       const move *culprit)
{
    const olcb_frame *frame = &culprit->frame;
    g_autoptr(GString) words = g_string_new(NULL);
    char text[FRAME_TEXT_SIZE];
    result_frame_format(recorded_frame(record, culprit->index), text);
    frame_describe(frame, words);
    g_autofree char *message = finding->message;
    finding->message = g_strdup_printf("%s%s One frame is enough, from power-up: %s (%s).", message,
                                       g_str_has_suffix(message, ".") ? "" : ".", text, words->str);
    finding->cause = culprit->index;
    if (!is_known(session, frame)) {
        g_array_append_val(session->fatal_frames, *frame);
        bench_note(session->judge->bench,
                   "The frame %s (%s) stops the node. Its kind was withheld from then on, except "
                   "to test what its own standard says of it.",
                   text, frame_kind_of(frame).name);
    }
}

bool fatal_find(run_session *session, cast who, result_scenario *record)
{
    result_finding *finding = NULL;
    for (size_t i = record->findings->len; i-- > 0;) {
        result_finding *each = recorded_finding(record, i);
        finding = each->fatal && each->verdict >= VERDICT_WARN ? each : finding;
    }
    /* A quarter of the budget is kept for the commands that the report will print. */
    if (finding == NULL || !session_running(session) ||
        !reset_is_unfailing(session->judge->bench) ||
        !replay_affordable(session, session->plan.replay_budget_us / 4)) {
        return false;
    }
    g_autoptr(GPtrArray) moves = moves_new();
    moves_add_record(moves, &who, record, finding);
    wanted_failure wanted = failure_like(record, finding);
    wanted.or_warning = true;
    recover_withhold(session->judge->bench, NULL);
    session->replayed_us += session->plan.replay_budget_us / 4;
    g_auto(reproducer) found = reproduce_by_moves(session, moves, finding->cause, NULL, wanted);
    session->replayed_us -= session->plan.replay_budget_us / 4;
    const move *culprit = found.moves != NULL ? moves_only_frame(found.moves) : NULL;
    if (culprit != NULL) {
        name_frame(session, record, finding, culprit);
    }
    return culprit != NULL;
}
