#include "harness/commands/explore/explore.h"

#include "harness/bench/recover.h"
#include "harness/commands/explore/episode.h"
#include "harness/commands/explore/novelty.h"
#include "harness/judge/group.h"
#include "harness/judge/shrink.h"
#include "reports/output.h"

#include <string.h>

enum { MOST_FAILURES = 12 };

/* Stands for a failure that names no requirement: the node died or stopped answering. */
#define STOPS_ANSWERING "stops-answering"

typedef struct {
    run_session *session;
    explore_plan plan;
    episode_limits limits;
    novelty *finds;
    result_scenario *summary;
    GHashTable *summed;    /* requirement and verdict */
    GHashTable *found;     /* requirements that have failed */
    const char *shrinking; /* the one whose episode is being shrunk */
    uint64_t frames;
    unsigned unjudged; /* episodes that the bench spoiled */
} explorer;

/* The record stays last in the result until forget_last(). */
static result_scenario *play(explorer *self, const char *name, const char *text, bool episode)
{
    run_session *session = self->session;
    g_autoptr(yaml_file) file = yaml_parse(name, text);
    scenario *script =
        scenario_read(file, &session->suite->requirements, session->suite->procedures);
    g_assert(script != NULL);
    script->from_selector = true;
    /* The episodes add up what is in doubt. A trial of a shorter one must prove it by itself. */
    g_hash_table_remove_all(session->judge->confirmed);
    if (!episode) {
        judge_forget_breaches(session->judge);
    }
    /* Each must meet the node as a later `run` of its file will. */
    recover_retry_provoking(session->judge->bench);
    session->fatal_scenarios = 0;
    session->comparing = episode;
    return session_play(session, script);
}

static result_scenario *play_moves(explorer *self, const GPtrArray *moves, const char *id,
                                   bool episode)
{
    g_autofree char *text =
        episode_to_yaml(moves, self->limits, id, "The node keeps answering", NULL);
    return play(self, id, text, episode);
}

static void forget_last(const explorer *self)
{
    GPtrArray *records = self->session->result->scenarios;
    g_ptr_array_remove_index(records, records->len - 1);
}

static const char *failure_name(const result_finding *finding)
{
    return finding->requirement != NULL ? finding->requirement : STOPS_ANSWERING;
}

static bool fails(const result_scenario *record, const char *name)
{
    bool failed = false;
    for (size_t i = 0; i < record->findings->len; i++) {
        const result_finding *finding = &g_array_index(record->findings, result_finding, i);
        failed |= finding->verdict == VERDICT_FAIL && strcmp(failure_name(finding), name) == 0;
    }
    return failed;
}

static bool still_fails(const GPtrArray *moves, void *context)
{
    explorer *self = context;
    if (!episode_makes_sense(moves) || !session_running(self->session)) {
        return false;
    }
    const bool failed = fails(play_moves(self, moves, "explore/trial", false), self->shrinking);
    forget_last(self);
    return failed;
}

/* The episode's own record stays as the evidence unless the file's replay fails the same way. */
static bool write_failure(explorer *self, const GPtrArray *moves, const char *name, bool *replayed,
                          GError **error)
{
    const bool quick = bench_link(self->session->judge->bench)->virtual_time;
    self->shrinking = name;
    g_autoptr(GPtrArray) few =
        shrink(moves, still_fails, self, quick ? MOST_SHRINK_TRIALS : MOST_REAL_TIME_TRIALS);
    const bool cites = strcmp(name, STOPS_ANSWERING) != 0;
    g_autofree char *id = g_strdup_printf("explore/%u-%s", self->plan.seed, name);
    g_autofree char *title =
        g_strdup_printf("Traffic from seed %u, shrunk, that %s %s", self->plan.seed,
                        cites ? "broke" : "stopped", cites ? name : "the node");
    g_autofree char *text = episode_to_yaml(few, self->limits, id, title, cites ? name : NULL);
    g_autofree char *file_name = g_strdup_printf("explore-%u-%s.yaml", self->plan.seed, name);
    g_autofree char *path = g_build_filename(self->plan.folder, file_name, NULL);
    if (!g_file_set_contents(path, text, -1, error)) {
        return false;
    }
    *replayed = false;
    if (session_running(self->session)) {
        *replayed = fails(play(self, path, text, false), name);
        if (!*replayed) {
            forget_last(self);
        }
    }
    bench_note(self->session->judge->bench, "Wrote %s: %u of %u steps%s.", path, few->len,
               moves->len, *replayed ? "" : ", but its replay did not fail");
    return true;
}

/* Returns false if the bench spoiled the episode. */
static bool sum_up(explorer *self, const result_scenario *record)
{
    bool spoiled = false;
    self->frames += record->frames->len;
    for (size_t i = 0; i < record->findings->len; i++) {
        const result_finding *finding = &g_array_index(record->findings, result_finding, i);
        spoiled |= finding->verdict == VERDICT_INCONCLUSIVE;
        if ((finding->verdict == VERDICT_PASS || finding->verdict == VERDICT_WARN) &&
            g_hash_table_add(self->summed,
                             g_strdup_printf("%s %d", failure_name(finding), finding->verdict))) {
            result_finding *copy =
                result_add_finding(self->summary, finding->requirement, finding->verdict);
            copy->source = finding->source;
            copy->expected = g_strdup(finding->expected);
            copy->message = g_strdup(finding->message);
            copy->variant = finding->verdict != VERDICT_PASS ? g_strdup(record->id) : NULL;
        }
    }
    self->unjudged += spoiled;
    return !spoiled;
}

/* Random traffic now and then meets the device's own frame on the wire, which spoils an episode. */
static void report_unjudged(const explorer *self, unsigned played)
{
    if (self->unjudged > 0) {
        bench_note(self->session->judge->bench,
                   "%u episodes could not be judged, for bus errors or lost frames.",
                   self->unjudged);
    }
    if (self->unjudged > played / 4) {
        result_add_finding(self->summary, NULL, VERDICT_INCONCLUSIVE)->message =
            g_strdup("More than one episode in four could not be judged.");
    }
}

static bool explore_episode(explorer *self, GRand *random, unsigned number, GError **error)
{
    g_autoptr(GPtrArray) moves =
        episode_generate(random, self->limits, novelty_pick(self->finds, random));
    g_autofree char *id = g_strdup_printf("explore/episode-%u", number);
    report_progress(number, self->plan.episodes, id);
    result_scenario *record = play_moves(self, moves, id, true);
    g_clear_pointer(&record->rerun, g_free);
    /* To go on from a spoiled episode would spoil the next ones in the same way. */
    if (sum_up(self, record)) {
        novelty_consider(self->finds, moves, record);
    }
    bool needed = false;
    for (size_t i = 0; i < record->findings->len; i++) {
        const result_finding *finding = &g_array_index(record->findings, result_finding, i);
        bool replayed = true;
        if (finding->verdict == VERDICT_FAIL &&
            g_hash_table_add(self->found, g_strdup(failure_name(finding))) &&
            !write_failure(self, moves, failure_name(finding), &replayed, error)) {
            return false;
        }
        needed |= !replayed;
    }
    if (!needed) {
        g_ptr_array_remove(self->session->result->scenarios, record);
    }
    return true;
}

/* A failure has a command only if its file was played, and failed. */
static void confirm_causes(run_result *result)
{
    causes_group(result);
    for (guint i = 0; i < result->causes->len; i++) {
        result_cause *cause = result->causes->pdata[i];
        cause->confirmed = cause->rerun != NULL;
    }
}

bool explore(run_session *session, explore_plan plan, GError **error)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(plan.seed);
    g_autoptr(GHashTable) summed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) found = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *id = g_strdup_printf("explore/seed-%u", plan.seed);
    g_autoptr(novelty) finds = novelty_new();
    explorer self = {.session = session,
                     .plan = plan,
                     .limits = {.can_reset = reset_is_unfailing(session->judge->bench),
                                .link = bench_link(session->judge->bench)},
                     .finds = finds,
                     .summary = result_add_scenario(session->result, id,
                                                    "Random traffic, judged by the monitor"),
                     .summed = summed,
                     .found = found};
    bool written = true;
    unsigned played = 0;
    while (played < plan.episodes && written && session_running(session) &&
           g_hash_table_size(found) < (plan.fail_fast ? 1U : MOST_FAILURES)) {
        written = explore_episode(&self, random, ++played, error);
    }
    report_progress(played, plan.episodes, NULL);
    bench_note(session->judge->bench, "Seed %u: %u episodes, %" G_GUINT64_FORMAT " frames.",
               plan.seed, played, self.frames);
    report_unjudged(&self, played);
    confirm_causes(session->result);
    return written;
}
