#include "harness/judge/isolate.h"

#include "harness/judge/patterns.h"
#include "harness/judge/rerun.h"
#include "harness/judge/shrink.h"

enum {
    MOST_WITNESSES = 3,
    MOST_REPEATS = 300,
    MOST_REAL_TIME_REPEATS = 4,
    MOST_REPEATED_FRAMES = 20000,
    MOST_SEARCH_TRIALS = 60,
    MOST_SEARCHED_FRAMES = 250000,
    MOST_NAMED_SCENARIOS = 12
};

typedef struct {
    run_session *session;
    wanted_failure wanted;
    isolation found;
    guint index;   /* of the witness in the run */
    size_t frames; /* that the search for earlier scenarios has played */
} inquiry;

static const result_scenario *record_at(const run_session *session, guint index)
{
    return session->result->scenarios->pdata[index];
}

static bool covers_standard_of(const run_session *session, const scenario *script, const char *id)
{
    const requirement *cited =
        id != NULL ? catalogue_find(&session->suite->requirements, id) : NULL;
    bool covers = cited == NULL || script->covers.count == 0;
    for (size_t i = 0; i < script->covers.count && !covers; i++) {
        covers = strcmp(script->covers.items[i]->standard, cited->standard) == 0;
    }
    return covers;
}

/* A scenario of the failure's own standard is best, and then a short one. */
static int by_promise(const void *left, const void *right, void *context)
{
    const inquiry *self = context;
    int64_t costs[2];
    const guint indexes[] = {*(const guint *)left, *(const guint *)right};
    for (size_t i = 0; i < G_N_ELEMENTS(indexes); i++) {
        const result_scenario *record = record_at(self->session, indexes[i]);
        const scenario *script = self->session->played->pdata[indexes[i]];
        const int64_t remoteness =
            record_shows(record, self->wanted)->covered                           ? 0
            : covers_standard_of(self->session, script, self->wanted.requirement) ? 1
                                                                                  : 2;
        costs[i] = remoteness << 32 | record->frames->len;
    }
    return (costs[0] > costs[1]) - (costs[0] < costs[1]);
}

/* The indexes of the scenarios that it failed in, as they were played. */
static GArray *witnesses_of(const inquiry *self)
{
    const result_cause *cause = self->found.cause;
    GArray *indexes = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < self->session->played->len; i++) {
        const result_scenario *record = record_at(self->session, i);
        if (record_shows(record, self->wanted) != NULL &&
            (cause->requirement != NULL || g_str_equal(record->id, cause->scenario))) {
            g_array_append_val(indexes, i);
        }
    }
    return indexes;
}

static void choose_witness(inquiry *self, guint index)
{
    self->index = index;
    self->found.witness = self->session->played->pdata[index];
}

/* `earlier` may be NULL. Keeps the replay if it fails. */
static bool fails_after(inquiry *self, const GPtrArray *earlier, unsigned repeat)
{
    g_autoptr(GPtrArray) scripts = g_ptr_array_new();
    if (earlier != NULL) {
        g_ptr_array_extend(scripts, (GPtrArray *)earlier, NULL, NULL);
    }
    for (unsigned i = 0; i < repeat; i++) {
        g_ptr_array_add(scripts, (void *)self->found.witness);
    }
    const int64_t cost_us = replay_cost_us(self->session, record_at(self->session, self->index));
    if (!replay_affordable(self->session, cost_us)) {
        return false;
    }
    g_auto(replay_outcome) outcome = replay(self->session, scripts, self->wanted);
    if (outcome.record == NULL) {
        return false;
    }
    replay_outcome_clear(&self->found.shown);
    self->found.shown = outcome;
    outcome.result = NULL;
    return true;
}

static bool still_fails(const GPtrArray *earlier, void *context)
{
    inquiry *self = context;
    int64_t cost_us = 0;
    if (earlier->len == 0 || self->frames > MOST_SEARCHED_FRAMES) {
        return false;
    }
    for (guint i = 0; i <= self->index; i++) {
        if (i == self->index ||
            g_ptr_array_find((GPtrArray *)earlier, self->session->played->pdata[i], NULL)) {
            self->frames += record_at(self->session, i)->frames->len;
            cost_us += replay_cost_us(self->session, record_at(self->session, i));
        }
    }
    return replay_affordable(self->session, cost_us) && fails_after(self, earlier, 1);
}

/* Takes `command`. */
static void offer(const inquiry *self, char *command)
{
    result_cause *cause = self->found.cause;
    g_free(cause->rerun);
    g_free(cause->scenario);
    cause->rerun = command;
    cause->scenario = g_strdup(self->found.witness->id);
    cause->confirmed = self->found.shown.record != NULL;
}

static bool try_alone(inquiry *self, GArray *witnesses)
{
    g_array_sort_with_data(witnesses, by_promise, self);
    for (guint i = 0; i < MIN(witnesses->len, MOST_WITNESSES); i++) {
        choose_witness(self, g_array_index(witnesses, guint, i));
        if (fails_after(self, NULL, 1)) {
            offer(self, rerun_scripts(self->session, &self->found.witness, 1, 1));
            return true;
        }
    }
    return false;
}

static bool try_repeats(inquiry *self)
{
    const guint frames = MAX(record_at(self->session, self->index)->frames->len, 1);
    const unsigned most = self->session->simulated_clock
                              ? CLAMP(MOST_REPEATED_FRAMES / frames, 2, MOST_REPEATS)
                              : MOST_REAL_TIME_REPEATS;
    if (!fails_after(self, NULL, most)) {
        return false;
    }
    const unsigned count = self->found.shown.result->scenarios->len;
    offer(self, rerun_scripts(self->session, &self->found.witness, 1, count));
    if (count > 1) {
        pattern_add(self->found.cause, "Its scenario passes at first, and fails the %u%s time.",
                    count, ordinal_suffix(count));
    }
    return true;
}

static void blame_earlier(inquiry *self, const GPtrArray *needed)
{
    result_cause *cause = self->found.cause;
    if (needed->len > MOST_NAMED_SCENARIOS) {
        offer(self, rerun_session(self->session, NULL));
        pattern_add(cause, "Its scenario passes alone, and fails after many others.");
        return;
    }
    g_autoptr(GPtrArray) scripts = g_ptr_array_copy((GPtrArray *)needed, NULL, NULL);
    g_ptr_array_add(scripts, (void *)self->found.witness);
    offer(self,
          rerun_scripts(self->session, (const scenario *const *)scripts->pdata, scripts->len, 1));
    /* A command that selects nothing of a standard does not judge it, so that one is no culprit. */
    if (!covers_standard_of(self->session, self->found.witness, cause->requirement) &&
        covers_standard_of(self->session, needed->pdata[0], cause->requirement)) {
        return;
    }
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < needed->len; i++) {
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                               ((const scenario *)needed->pdata[i])->id);
    }
    pattern_add(cause, "Its scenario passes alone, and fails after %s.", names->str);
    self->found.culprit = needed->len == 1 ? needed->pdata[0] : NULL;
}

/* Of `among`, or of all if that is NULL. A reset wipes out damage, so the latest are likeliest. */
static bool try_earlier(inquiry *self, const GPtrArray *among)
{
    g_autoptr(GPtrArray) earlier = g_ptr_array_new();
    guint next_try = 1;
    bool failed = false;
    for (guint i = self->index; i-- > 0 && !failed;) {
        void *script = self->session->played->pdata[i];
        if (script != self->found.witness && !g_ptr_array_find(earlier, script, NULL) &&
            (among == NULL || g_ptr_array_find((GPtrArray *)among, script, NULL))) {
            g_ptr_array_insert(earlier, 0, script);
        }
        if (earlier->len == next_try || (i == 0 && earlier->len > next_try / 4)) {
            failed = still_fails(earlier, self);
            next_try *= 4;
        }
    }
    if (failed) {
        g_autoptr(GPtrArray) needed = shrink(earlier, still_fails, self, MOST_SEARCH_TRIALS);
        blame_earlier(self, needed);
    }
    return failed;
}

isolation isolate(run_session *session, result_cause *cause, const GPtrArray *suspects)
{
    inquiry self = {.session = session,
                    .wanted = {.requirement = cause->requirement},
                    .found = {.cause = cause}};
    g_autoptr(GArray) witnesses = witnesses_of(&self);
    if (witnesses->len == 0) {
        return self.found;
    }
    const guint earliest = g_array_index(witnesses, guint, 0);
    const int64_t replayed_us = session->replayed_us;
    if (try_alone(&self, witnesses) || session->replayed_us == replayed_us) {
        return self.found;
    }
    choose_witness(&self, earliest);
    if (!try_earlier(&self, suspects) && !try_repeats(&self) && !try_earlier(&self, NULL) &&
        !session->cannot_replay) {
        offer(&self, rerun_session(session, NULL));
        pattern_add(cause, "No replay from power-up showed it again.");
    }
    return self.found;
}
