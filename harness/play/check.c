/* The `check` step: hands values to a protocol's named check, and reports what that finds. */
#include "harness/play/player.h"

typedef struct {
    player *player;
    const step *at;
    flow outcome;
} running_check;

/* A catalogue of the user's own may lack the check's requirement; the step's then stands for it. */
static void on_check_finding(const check_finding *finding, void *context)
{
    running_check *run = context;
    player *self = run->player;
    const requirement *cited = finding->requirement != NULL
                                   ? catalogue_find(self->requirements, finding->requirement)
                                   : NULL;
    if (!finding->held) {
        run->outcome = player_observe(self, run->at, cited, OBSERVED_BROKEN, finding->message);
    } else if (cited != NULL) {
        observe(self->bench, cited->id, OBSERVED_HELD, "%s", self->script->title);
    } else {
        proof_step_held(&self->proof, run->at, NULL);
    }
}

flow play_check(player *self, const step *at)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(check_argument));
    for (const expression *const *given = at->arguments; *given != NULL; given++) {
        GBytes *value = expression_evaluate(*given, &self->values);
        const check_argument argument = {g_bytes_get_data(value, NULL), g_bytes_get_size(value)};
        g_ptr_array_add(values, value);
        g_array_append_val(arguments, argument);
    }
    running_check run = {self, at, FLOW_ON};
    if (self->values.error == NULL) {
        at->check->run((const check_argument *)arguments->data,
                       &(check_listener){on_check_finding, &run});
    }
    return run.outcome;
}
