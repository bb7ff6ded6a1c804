#include "harness/judge/attempts.h"

#include "harness/bench/recover.h"
#include "harness/play/player.h"

enum { MOST_SPOILED_ATTEMPTS = 4, MOST_CONTROL_FRAMES = 10000, MOST_CONTROL_PROBES = 100 };

#define RESERVATION_WAIT_REQUIREMENT "FT-6.2.1-c"

typedef struct {
    bench *bench;
    const scenario *script;
    const scenario_case *variant;
    finding_list kept;
    unsigned valid;    /* attempts that the bench did not spoil */
    unsigned finished; /* of those, the ones that came to a verdict */
    unsigned spoiled;
    unsigned deaths;
    bool rerun_for_tester;
    bool window_missed;
    char *spoiled_by;
    size_t longest_frames; /* of the attempts in which the device died */
    int64_t longest_us;
} trial;

void find_for_all(bench *owner, const scenario *script, verdict outcome, const char *reason,
                  const char *remedy)
{
    for (size_t i = 0; i < MAX(script->covers.count, 1); i++) {
        const char *cited = script->covers.count > 0 ? script->covers.items[i]->id : NULL;
        findings_add(owner, cited, outcome, "%s", reason)->finding.remedy = g_strdup(remedy);
    }
}

/* A reply that is a second overdue is rarely a stall, twice. But a relay that holds one CID back
 * for a few milliseconds makes the wait look short, and on a busy host that is common. */
static unsigned failures_to_confirm(const char *cited)
{
    return g_strcmp0(cited, RESERVATION_WAIT_REQUIREMENT) == 0 ? 6 : 2;
}

/* In how many attempts its requirement failed. UINT_MAX if once was enough. */
static unsigned count_failures(finding_list list, const char *cited)
{
    unsigned count = 0;
    unsigned last_attempt = UINT_MAX;
    for (size_t i = 0; i < list->len; i++) {
        const pending_finding *other = finding_at(list, i);
        if (other->finding.verdict != VERDICT_FAIL ||
            g_strcmp0(other->finding.requirement, cited) != 0) {
            continue;
        }
        if (!other->timing) {
            return UINT_MAX;
        }
        count += other->attempt != last_attempt;
        last_attempt = other->attempt;
    }
    return count;
}

static bool in_doubt(const bench *owner, finding_list list, const pending_finding *entry)
{
    const char *cited = entry->finding.requirement;
    return entry->finding.verdict == VERDICT_FAIL && !owner->link->virtual_time &&
           (cited == NULL || !g_hash_table_contains(owner->confirmed, cited)) &&
           count_failures(list, cited) < failures_to_confirm(cited);
}

/* A failure in doubt is worth another try unless it has twice stayed away. */
static bool worth_repeating(const trial *self)
{
    for (size_t i = 0; i < self->kept->len; i++) {
        const pending_finding *entry = finding_at(self->kept, i);
        if (in_doubt(self->bench, self->kept, entry) &&
            count_failures(self->kept, entry->finding.requirement) + 1 >= self->valid) {
            return true;
        }
    }
    return false;
}

static void soften_doubtful(const bench *owner, finding_list list, verdict outcome,
                            const char *explanation)
{
    for (size_t i = 0; i < list->len; i++) {
        result_finding *finding = &finding_at(list, i)->finding;
        if (in_doubt(owner, list, finding_at(list, i))) {
            g_autofree char *message = finding->message;
            finding->message = g_strconcat(message, g_str_has_suffix(message, ".") ? " " : ". ",
                                           explanation, NULL);
            finding->verdict = outcome;
        }
    }
}

static bool has_failure(finding_list list, bool of_scenario_only)
{
    for (size_t i = 0; i < list->len; i++) {
        const result_finding *finding = &finding_at(list, i)->finding;
        if (finding->verdict == VERDICT_FAIL &&
            (!of_scenario_only || finding->source == SOURCE_SCENARIO)) {
            return true;
        }
    }
    return false;
}

/* What the monitor saw in a frame's content stands, however the attempt ended. On a virtual clock
 * so does the frame's time. */
static void keep_only_certain(bench *owner)
{
    finding_list list = owner->findings;
    for (guint i = list->len; i-- > 0;) {
        const pending_finding *entry = finding_at(list, i);
        const bool exact = owner->link->virtual_time && entry->finding.frame != NO_FRAME;
        if (entry->finding.source != SOURCE_MONITOR || (entry->timing && !exact) ||
            entry->finding.verdict == VERDICT_PASS) {
            g_array_remove_index(list, i);
        }
    }
}

void commit_unrepeatable(bench *owner)
{
    findings_take_evidence(owner);
    if (owner->trouble != NULL) {
        g_array_set_size(owner->findings, 0);
        g_clear_pointer(&owner->trouble, g_free);
    }
    soften_doubtful(owner, owner->findings, VERDICT_WARN,
                    "This was outside any case, so it was not repeated.");
    findings_commit(owner, owner->findings);
}

static void spoil(trial *self, const char *cause)
{
    g_free(self->spoiled_by);
    self->spoiled_by = g_strdup(cause);
    self->spoiled++;
    if (self->bench->trouble != NULL) {
        g_array_set_size(self->bench->findings, 0);
    }
    keep_only_certain(self->bench);
}

/* A scenario that is first about advice sends what the standard does not oblige a node to take.
 * Whatever then goes unanswered counts against that advice, and so only warns. */
static void blame_advice(const scenario *script, finding_list list)
{
    const bool advice = script->covers.count > 0 && script->covers.items[0]->level == LEVEL_ADVICE;
    for (size_t i = 0; i < list->len && advice; i++) {
        result_finding *finding = &finding_at(list, i)->finding;
        if (finding->verdict == VERDICT_FAIL && finding->frame == NO_FRAME) {
            g_free(finding->requirement);
            finding->requirement = g_strdup(script->covers.items[0]->id);
            finding->verdict = VERDICT_WARN;
        }
    }
}

static void play_attempt(trial *self)
{
    bench *owner = self->bench;
    const size_t first_frame = owner->trace->len;
    const int64_t start_us = bench_now(owner);
    testers_prepare(owner);
    const flow outcome = play_case(owner, self->script, self->variant);
    reset_check_process(owner);
    findings_take_evidence(owner);
    blame_advice(self->script, owner->findings);
    if (!bench_running(owner)) {
        self->deaths += owner->state == BENCH_DEVICE_GONE;
        self->longest_frames = MAX(self->longest_frames, owner->trace->len - first_frame);
        self->longest_us = MAX(self->longest_us, bench_now(owner) - start_us);
        spoil(self, owner->state_detail);
    } else if (owner->trouble != NULL) {
        spoil(self, owner->trouble);
    } else if (owner->window_missed) {
        self->window_missed = true;
        spoil(self, "the reservation was over, or nearly, before the tester's frame got out");
    } else if (testers_contested(owner) && has_failure(owner->findings, true) &&
               !self->rerun_for_tester) {
        self->rerun_for_tester = true;
        spoil(self, "the node drew a tester's alias");
    } else {
        self->valid++;
        self->finished += outcome != FLOW_ENDED || has_failure(owner->findings, false);
    }
    for (size_t i = 0; i < owner->findings->len; i++) {
        finding_at(owner->findings, i)->attempt = self->valid + self->spoiled;
    }
    findings_move(owner->findings, self->kept);
    g_clear_pointer(&owner->trouble, g_free);
    owner->window_missed = false;
}

/* Gives the device as long, and as many frames, as the case did, but only harmless ones. */
static bool survives_control(trial *self)
{
    bench *owner = self->bench;
    if (!revive(owner) || make_ready(owner) != NULL) {
        return false;
    }
    const olcb_frame harmless =
        global_frame(OLCB_MTI_VERIFIED_NODE, owner->testers[0].alias, owner->testers[0].id);
    bool alive = true;
    for (size_t i = 0; i < MIN(2 * self->longest_frames, MOST_CONTROL_FRAMES) && alive; i++) {
        bench_send(owner, 0, &harmless, SEND_STIMULUS);
        alive = i >= MIN(self->longest_frames, MOST_CONTROL_PROBES) || probe_alive(owner);
    }
    bench_wait(owner, self->longest_us + SECONDS(1));
    return alive && probe_alive(owner) && bench_running(owner);
}

static void judge_deaths(trial *self)
{
    bench *owner = self->bench;
    const int64_t cause = trace_stimulus_before(owner->trace, owner->trace->len);
    const int64_t time_us = bench_now(owner);
    if (cause == NO_FRAME || !survives_control(self)) {
        bench_halt(owner, BENCH_STOPPED, "the device keeps dying: %s", self->spoiled_by);
        keep_only_certain(owner);
        return;
    }
    const requirement_list covers = self->script->covers;
    owner->variant = self->variant->label;
    result_finding *finding =
        &findings_add(
             owner, covers.count > 0 ? covers.items[0]->id : NULL, VERDICT_FAIL,
             "These frames killed the device twice, and as much ordinary traffic did not: %s",
             self->spoiled_by)
             ->finding;
    finding->expected = g_strdup(self->script->title);
    finding->cause = cause;
    finding->time_us = time_us;
    owner->variant = NULL;
    self->valid++;
}

static bool wants_another(const trial *self)
{
    const bool can_differ = !self->bench->link->virtual_time || self->spoiled < 2;
    if (self->deaths >= 2 || self->spoiled >= MOST_SPOILED_ATTEMPTS || !can_differ) {
        return false;
    }
    return self->valid == 0 || worth_repeating(self);
}

case_result judge_case(bench *owner, const scenario *script, const scenario_case *variant)
{
    g_autoptr(GArray) kept = finding_list_new();
    trial self = {.bench = owner, .script = script, .variant = variant, .kept = kept};
    while (wants_another(&self) && revive(owner)) {
        play_attempt(&self);
    }
    if (self.deaths >= 2) {
        judge_deaths(&self);
    }
    if (self.valid == 0 || self.deaths == 1) {
        g_autofree char *reason =
            g_strdup_printf("It could not be judged: %s.",
                            self.spoiled_by != NULL ? self.spoiled_by : owner->state_detail);
        /* On a virtual clock that is no mishap: this node leaves no room for the frame. */
        const bool out_of_reach = self.window_missed && self.deaths == 0 &&
                                  owner->link->virtual_time && bench_running(owner);
        find_for_all(owner, script, out_of_reach ? VERDICT_NOT_TESTED : VERDICT_INCONCLUSIVE,
                     reason, NULL);
    }
    findings_move(owner->findings, kept);
    if (self.finished > 1) {
        soften_doubtful(owner, kept, VERDICT_WARN,
                        "It did not happen again each time it was repeated, so the host or the "
                        "link may be the cause.");
    } else {
        soften_doubtful(owner, kept, VERDICT_INCONCLUSIVE, "A repeat could not confirm it.");
    }
    const bool failed = has_failure(kept, false);
    findings_commit(owner, kept);
    g_free(self.spoiled_by);
    return self.deaths >= 2 ? CASE_KILLED_DEVICE : failed ? CASE_FAILED : CASE_PLAYED;
}
