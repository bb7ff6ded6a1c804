#include "harness/suite/citations.h"

#include "harness/monitor/monitor.h"

static requirement_list cited_by(const scenario *script, const step *at)
{
    return at->proves.count > 0
               ? at->proves
               : (requirement_list){MIN(script->covers.count, 1), script->covers.items};
}

void cite_step(const scenario *script, const step *at, const frame_spec *spec, GHashTable *cited)
{
    if (spec != NULL && spec->proves != NULL) {
        g_hash_table_add(cited, (void *)spec->proves);
        return;
    }
    const requirement_list list = cited_by(script, at);
    for (size_t i = 0; i < list.count; i++) {
        g_hash_table_add(cited, (void *)list.items[i]);
    }
}

void cite_verdict(const scenario *script, const step *at, GHashTable *cited)
{
    const requirement_list list = cited_by(script, at);
    for (size_t i = 0; i < list.count; i++) {
        if (at->verdict == VERDICT_FAIL || at->verdict == VERDICT_WARN ||
            (at->verdict == VERDICT_NOT_APPLICABLE && list.items[i]->level == LEVEL_MAY)) {
            g_hash_table_add(cited, (void *)list.items[i]);
        }
    }
}

void cite_branch(const scenario *script, step_list steps, GHashTable *cited)
{
    for (size_t i = 0; i < steps.count; i++) {
        const step *at = &steps.items[i];
        if (at->kind == STEP_VERDICT && at->condition == NULL) {
            cite_verdict(script, at, cited);
        } else if (at->kind == STEP_BLOCK || at->kind == STEP_PROCEDURE) {
            cite_branch(script, at->body, cited);
        }
    }
}

bool step_provokes(const step *at)
{
    return at->kind == STEP_SEND || at->kind == STEP_EXCHANGE || at->kind == STEP_EXTENSION ||
           at->kind == STEP_RESERVING || at->kind == STEP_RESET || at->kind == STEP_JOIN;
}

/* A walk through every path of a scenario. */
typedef struct {
    const scenario *script;
    GHashTable *cited;
    GHashTable *named; /* the IDs that its named checks can judge */
    bool provoked;
    bool may_stop; /* the node may have led the case to a `stop` by now */
    bool watched;  /* a step so far has waited for a frame */
} survey;

static void survey_steps(survey *self, step_list steps, bool chosen);

static void survey_verdict(survey *self, const step *at, bool chosen)
{
    if (at->condition != NULL ? expression_is_constant(at->condition)
                              : !chosen && at->verdict != VERDICT_PASS) {
        return;
    }
    if (at->verdict != VERDICT_PASS) {
        cite_verdict(self->script, at, self->cited);
    } else if (chosen || at->condition != NULL || self->watched) {
        const requirement_list list = at->proves.count > 0 ? at->proves : self->script->covers;
        for (size_t i = 0; i < list.count; i++) {
            g_hash_table_add(self->cited, (void *)list.items[i]);
        }
    }
}

static void survey_frames(survey *self, const step *at)
{
    const bool timed = at->earliest.us > 0 || at->earliest.computed != NULL;
    const bool checks =
        at->kind == STEP_FORBID || (at->kind == STEP_EXPECT && (!at->optional || timed));
    self->watched = true;
    for (size_t i = 0; i < at->frame_count; i++) {
        if (checks) {
            cite_step(self->script, at, &at->frames[i], self->cited);
        }
        survey_steps(self, at->frames[i].then, checks || self->provoked);
    }
}

/* `chosen`: what the node does decides whether these steps are played. */
static void survey_steps(survey *self, step_list steps, bool chosen)
{
    for (size_t i = 0; i < steps.count; i++) {
        const step *at = &steps.items[i];
        const bool branches = at->kind == STEP_EXPECT ||
                              (at->condition != NULL && !expression_is_constant(at->condition));
        self->provoked |= step_provokes(at);
        chosen |= self->may_stop;
        if (at->kind == STEP_EXPECT || at->kind == STEP_FORBID || at->kind == STEP_COLLECT) {
            survey_frames(self, at);
        } else if (at->kind == STEP_STOP) {
            self->may_stop |= chosen;
        } else if (at->kind == STEP_VERDICT) {
            survey_verdict(self, at, chosen);
        } else if (at->kind == STEP_ALIVE || at->kind == STEP_LOGGED_IN || at->kind == STEP_CHECK) {
            self->watched = true;
            cite_step(self->script, at, NULL, self->cited);
        }
        for (size_t j = 0; at->check != NULL && at->check->requirements[j] != NULL; j++) {
            g_hash_table_add(self->named, (void *)at->check->requirements[j]);
        }
        survey_steps(self, at->body, chosen || branches);
        survey_steps(self, at->otherwise, chosen || branches);
    }
}

/* Also tells whether any case gives the monitor something to judge. */
static bool survey_cases(const scenario *script, const requirement *entry, bool *provokes)
{
    g_autoptr(GHashTable) cited = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < script->case_count; i++) {
        survey walk = {script, cited, named, .provoked = script->given == GIVEN_POWER_UP};
        survey_steps(&walk, script->cases[i].steps, false);
        *provokes |= walk.provoked;
    }
    return g_hash_table_contains(cited, entry) || g_hash_table_contains(named, entry->id);
}

bool scenario_cites(const scenario *script, const requirement *entry)
{
    bool provokes = false;
    return survey_cases(script, entry, &provokes);
}

void warn_of_unchecked(const scenario *script, const yaml_node *covers)
{
    for (size_t i = 0; i < script->covers.count; i++) {
        const requirement *entry = script->covers.items[i];
        bool provokes = false;
        if (!survey_cases(script, entry, &provokes) &&
            !(provokes && monitor_rule_for(all_protocols, entry->id) != NULL)) {
            yaml_warn(yaml_at(covers, i),
                      yaml_printf(covers->file,
                                  "no step checks %s, so this scenario cannot pass it; cite it "
                                  "with 'proves' in a step that can fail",
                                  entry->id));
        }
    }
}
