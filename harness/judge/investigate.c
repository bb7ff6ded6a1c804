#include "harness/judge/investigate.h"

#include "harness/judge/group.h"
#include "harness/judge/isolate.h"
#include "harness/judge/patterns.h"
#include "harness/judge/recorded.h"
#include "harness/judge/rerun.h"
#include "harness/wire/frame_kind.h"
#include "reports/output.h"

static void clear_isolation(void *entry)
{
    replay_outcome_clear(&((isolation *)entry)->shown);
}

/* Takes the record from the replay, and leaves it the one finding. */
static void keep_evidence(result_cause *cause, replay_outcome *shown)
{
    guint index = 0;
    g_ptr_array_find(shown->result->scenarios, shown->record, &index);
    result_scenario *record = g_ptr_array_steal_index(shown->result->scenarios, index);
    const guint kept = (guint)(shown->finding - recorded_finding(record, 0));
    g_array_set_size(record->findings, kept + 1);
    g_array_remove_range(record->findings, 0, kept);
    g_array_set_size(record->measurements, 0);
    g_clear_pointer(&record->rerun, g_free);
    record->verdict = VERDICT_FAIL;
    cause->evidence = record;
}

/* A frame that must change nothing has damaged the node, so the scenario that sent it has failed,
 * though the harm showed only later. */
static void blame_culprit(run_session *session, const isolation *found, const olcb_frame *frame)
{
    guint index = 0;
    g_ptr_array_find(session->played, found->culprit, &index);
    result_scenario *record = session->result->scenarios->pdata[index];
    const requirement *about = found->culprit->covers.items[0];
    result_finding *finding = result_add_finding(record, about->id, VERDICT_FAIL);
    finding->covered = true;
    finding->expected = g_strdup(found->culprit->title);
    finding->message =
        g_strdup_printf("After this %s the node fails %s, which it passes without it.",
                        frame_kind_of(frame).name, found->witness->id);
    for (int64_t i = record->frames->len; i-- > 0;) {
        const olcb_frame sent = frame_of_recorded(recorded_frame(record, i));
        if (recorded_frame(record, i)->stimulus && frames_are_alike(&sent, frame) &&
            (finding->cause == NO_FRAME || sent.id == frame->id)) {
            finding->cause = i;
        }
    }
    result_cause *namesake = result_cause_of(session->result, about->id);
    if (namesake == NULL || namesake == found->cause) {
        cause_rename(found->cause, about->id);
    }
}

/* The frames of the earlier scenario that the failure needs. They join `moves`, which is empty. */
static GPtrArray *add_culprit(run_session *session, const isolation *found, GPtrArray *moves,
                              cast *who)
{
    moves_add_record(moves, who, found->shown.result->scenarios->pdata[0], NULL);
    const wanted_failure wanted = failure_like(found->shown.record, found->shown.finding);
    g_auto(reproducer) few = reproduce_by_moves(session, moves, NO_FRAME, found->witness, wanted);
    const move *only = few.moves != NULL ? moves_only_frame(few.moves) : NULL;
    const requirement_list covers = found->culprit->covers;
    if (only != NULL && frame_kind_of(&only->frame).meaningless && covers.count > 0 &&
        covers.items[0]->level == LEVEL_SHALL &&
        strcmp(covers.items[0]->standard, frame_kind_of(&only->frame).standard) == 0) {
        blame_culprit(session, found, &only->frame);
    }
    return g_steal_pointer(&few.moves);
}

static void find_reproducer(run_session *session, isolation *found)
{
    const GPtrArray *records = found->shown.result->scenarios;
    const result_finding *finding = found->shown.finding;
    const wanted_failure wanted = failure_like(found->shown.record, finding);
    cast who = session->cast;
    who.alias = 0;
    g_autoptr(GPtrArray) earlier = moves_new();
    g_autoptr(GPtrArray) later = moves_new();
    const bool follows_culprit = found->culprit != NULL && records->len > 1;
    g_autoptr(GPtrArray) moves =
        follows_culprit ? add_culprit(session, found, earlier, &who) : NULL;
    for (guint i = follows_culprit ? 1 : 0; i < records->len; i++) {
        moves_add_record(later, &who, records->pdata[i], i + 1 == records->len ? finding : NULL);
    }
    moves = moves != NULL ? moves : g_ptr_array_new();
    g_ptr_array_extend(moves, later, NULL, NULL);
    g_auto(reproducer) few = reproduce_by_moves(session, moves, finding->cause, NULL, wanted);
    if (few.text != NULL) {
        patterns_find(session, found->cause, &few);
    } else if (records->len == 1) {
        few = reproduce_by_trimming(session, found->witness, wanted);
    }
    keep_evidence(found->cause, few.text != NULL ? &few.shown : &found->shown);
    found->cause->reproducer = g_steal_pointer(&few.text);
}

/* Failures that need the same earlier scenario have one trigger. */
static GArray *isolate_all(run_session *session)
{
    run_result *result = session->result;
    GArray *all = g_array_new(FALSE, FALSE, sizeof(isolation));
    g_array_set_clear_func(all, clear_isolation);
    g_autoptr(GPtrArray) culprits = g_ptr_array_new();
    while (all->len < result->causes->len) {
        result_cause *cause = result->causes->pdata[all->len];
        report_progress(all->len + 1, result->causes->len, "replaying a failure from power-up");
        isolation found = isolate(session, cause, culprits);
        guint same = 0;
        if (found.culprit != NULL && cause->requirement != NULL &&
            g_ptr_array_find(culprits, found.culprit, &same)) {
            causes_join(result, result->causes->pdata[same], cause);
            clear_isolation(&found);
        } else {
            g_ptr_array_add(culprits, (void *)found.culprit);
            g_array_append_val(all, found);
        }
    }
    return all;
}

static void replay_causes(run_session *session)
{
    g_autoptr(GArray) all = isolate_all(session);
    for (guint i = 0; i < all->len; i++) {
        isolation *found = &g_array_index(all, isolation, i);
        report_progress(i + 1, all->len, "shrinking a failure");
        if (found->shown.record != NULL) {
            find_reproducer(session, found);
        }
    }
    report_progress(all->len, all->len, NULL);
    if (session->replayed_us >= session->plan.replay_budget_us) {
        g_ptr_array_add(session->result->notes,
                        g_strdup_printf("Replays used up their %g s. A larger --replay-budget may "
                                        "confirm more commands, and find fewer steps.",
                                        (double)session->plan.replay_budget_us / 1e6));
    }
}

static bool save_reproducer(result_cause *cause, guint number, const char *folder, GError **error)
{
    g_autofree char *name = cause->requirement != NULL
                                ? g_strcanon(g_strconcat(cause->requirement, ".yaml", NULL),
                                             G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-.", '_')
                                : g_strdup_printf("cause-%u.yaml", number);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (!g_file_set_contents(path, cause->reproducer, -1, error)) {
        return false;
    }
    cause->saved_as = g_steal_pointer(&path);
    return true;
}

bool investigate(run_session *session, GError **error)
{
    const GPtrArray *causes = session->result->causes;
    causes_group(session->result);
    if (causes->len > 0 && replay_affordable(session, 0)) {
        replay_causes(session);
    }
    /* The run's own command has been played and has failed, and here there is none shorter. */
    const bool shortest = session->plan.fail_fast || session->played->len <= 1;
    bool saved = true;
    for (guint i = 0; i < causes->len; i++) {
        result_cause *cause = causes->pdata[i];
        if (!cause->confirmed && cause->pattern == NULL && shortest) {
            g_free(cause->rerun);
            cause->rerun = rerun_session(session, NULL);
            cause->confirmed = true;
        }
        if (cause->reproducer != NULL && session->plan.reproducers != NULL && saved) {
            saved = save_reproducer(cause, i + 1, session->plan.reproducers, error);
        }
    }
    return saved;
}
