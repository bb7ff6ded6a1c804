#include "harness/judge/reproduce.h"

#include "harness/judge/shrink.h"
#include "harness/judge/trim.h"

/* A failure that needs each of thousands of frames would be replayed whole in every trial. */
enum { MOST_MOVES_PLAYED = 60000, MOST_FRAMES_PLAYED = 60000 };

typedef struct {
    run_session *session;
    wanted_failure wanted;
    const scenario *after;
    const yaml_node *root;
    size_t played;
    reproducer best;
} search;

void reproducer_clear(reproducer *found)
{
    g_clear_pointer(&found->text, g_free);
    g_clear_pointer(&found->moves, g_ptr_array_unref);
    replay_outcome_clear(&found->shown);
}

static bool keep_if_failing(search *self, const char *text)
{
    g_auto(replay_outcome) outcome =
        replay_text(self->session, NULL, text, self->after, self->wanted);
    if (outcome.record == NULL) {
        return false;
    }
    reproducer_clear(&self->best);
    self->best = (reproducer){.text = g_strdup(text), .shown = outcome};
    outcome.result = NULL;
    return true;
}

static bool moves_fail(const GPtrArray *moves, void *context)
{
    search *self = context;
    self->played += moves->len;
    if (self->played > MOST_MOVES_PLAYED) {
        return false;
    }
    const bool alone = self->after == NULL;
    g_autofree char *text = moves_to_yaml(moves, alone ? self->wanted.requirement : NULL,
                                          alone && self->wanted.like->fatal);
    return keep_if_failing(self, text);
}

reproducer reproduce_by_moves(run_session *session, const GPtrArray *moves, int64_t suspect,
                              const scenario *after, wanted_failure wanted)
{
    search self = {.session = session, .wanted = wanted, .after = after};
    g_autoptr(GPtrArray) alone = g_ptr_array_new();
    for (size_t i = moves->len; i-- > 0 && alone->len == 0 && suspect != NO_FRAME;) {
        if (((const move *)moves->pdata[i])->index == suspect) {
            g_ptr_array_add(alone, moves->pdata[i]);
        }
    }
    const GPtrArray *start = moves->len > alone->len && moves_fail(alone, &self) ? alone
                             : moves_fail(moves, &self)                          ? moves
                                                                                 : NULL;
    if (start != NULL) {
        GPtrArray *few = shrink(start, moves_fail, &self, replay_shrink_trials(session));
        self.best.moves = few;
    }
    return self.best;
}

static bool parts_fail(const GPtrArray *kept, void *context)
{
    search *self = context;
    const char *cited = self->wanted.requirement;
    g_autofree char *id = g_strconcat("reproducer/", cited != NULL ? cited : "failure", NULL);
    g_autofree char *text = trim_to_yaml(self->root, kept, id);
    /* A part of a step that has gone makes no difference. */
    if (g_strcmp0(text, self->best.text) == 0) {
        return true;
    }
    self->played += self->best.text != NULL ? self->best.shown.record->frames->len : 0;
    return self->played <= MOST_FRAMES_PLAYED && replay_affordable(self->session, 0) &&
           (self->best.text == NULL || reference_passes(self->session, text)) &&
           keep_if_failing(self, text);
}

reproducer reproduce_by_trimming(run_session *session, const scenario *script,
                                 wanted_failure wanted)
{
    search self = {.session = session, .wanted = wanted, .root = script->source};
    g_autoptr(GPtrArray) parts = trim_parts(script->source);
    if (parts_fail(parts, &self)) {
        g_ptr_array_unref(shrink(parts, parts_fail, &self, replay_shrink_trials(session)));
    }
    return self.best;
}
