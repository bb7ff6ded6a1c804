#include "harness/judge/remedy.h"

#include "reports/evidence.h"

#include <string.h>

static bool starts_with(const char *text, const char *prefix)
{
    return text != NULL && g_str_has_prefix(text, prefix);
}

static const char *advice_on_resets(const run_result *result, test_need need)
{
    const bool has_none = result->reset == NULL || g_str_equal(result->reset, "none");
    if (has_none && (result->virtual_time || starts_with(result->link, "exec:"))) {
        return "Do not turn resets off: lccspec can restart this device by itself.";
    }
    if (has_none && need == NEED_RESET) {
        return "Give --reset run:COMMAND, spawn:COMMAND, datagram or prompt.";
    }
    if (starts_with(result->reset, "datagram")) {
        return "Give --reset run:COMMAND or spawn:COMMAND, which reach a silent node too.";
    }
    if (has_none || starts_with(result->reset, "prompt")) {
        return "Give --reset run:COMMAND or spawn:COMMAND.";
    }
    return need == NEED_RESET ? "Reset the node by hand, and run the scenario alone." : NULL;
}

/* NULL where the user already does all that could be advised. */
static const char *advice(const run_result *result, test_need need)
{
    const bool in_lockstep = result->link != NULL && strstr(result->link, "lockstep:") != NULL;
    const bool built_in = result->virtual_time && !in_lockstep;
    switch (need) {
    case NEED_RESET:
    case NEED_AUTOMATIC_RESET:
        return advice_on_resets(result, need);
    case NEED_ACTION:
        return built_in      ? NULL
               : in_lockstep ? "Add the missing `action` extensions to the program."
                             : "Add the missing commands to `actions` in the profile.";
    case NEED_BUS_FAULT:
        return built_in      ? NULL
               : in_lockstep ? "Add the missing `fault` extensions to the program."
                             : "Run the stack through lockstep:, with the `fault` extensions.";
    case NEED_BETTER_LINK:
        return result->tolerance_by_hand ? "Narrow the tolerance, or leave it to the link."
                                         : "Use a link with less delay and loss.";
    case NEED_MEND:
        return "Mend the failure that ended the scenario.";
    default:
        return NULL;
    }
}

/* A scenario words its remedy for any bench, and so may name the reset that is in use. */
static bool is_applied(const run_result *result, const char *remedy)
{
    g_autofree char *option = g_strconcat("--reset ", result->reset, NULL);
    return remedy != NULL && result->reset != NULL && strstr(remedy, option) != NULL;
}

void remedy_advise(run_result *result)
{
    for (guint i = 0; i < result->scenarios->len; i++) {
        GArray *findings = ((result_scenario *)result->scenarios->pdata[i])->findings;
        for (guint k = 0; k < findings->len; k++) {
            result_finding *finding = &g_array_index(findings, result_finding, k);
            if (finding->verdict == VERDICT_NOT_TESTED &&
                (finding->remedy == NULL || is_applied(result, finding->remedy))) {
                g_free(finding->remedy);
                finding->remedy = g_strdup(advice(result, finding->need));
            }
        }
    }
}

static void replace(char **text, const char *by)
{
    char *copy = g_strdup(by);
    g_free(*text);
    *text = copy;
}

/* Of several obstacles, one with a known remedy is the most use. */
static const result_finding *obstacle_of(const GArray *groups, verdict value)
{
    const result_finding *chosen = NULL;
    for (guint i = 0; i < groups->len; i++) {
        const result_finding *finding = g_array_index(groups, finding_group, i).first;
        if (finding->verdict == value && finding->message != NULL &&
            (chosen == NULL || (chosen->need == NEED_OTHER && finding->need != NEED_OTHER))) {
            chosen = finding;
        }
    }
    return chosen;
}

static void explain_by(result_requirement *entry, const result_finding *finding)
{
    replace(&entry->reason, finding != NULL ? finding->message : NULL);
    replace(&entry->remedy, finding != NULL ? finding->remedy : NULL);
    entry->need = finding != NULL ? finding->need : NEED_OTHER;
}

void remedy_explain(result_requirement *entry, const GArray *groups)
{
    const bool untested = entry->verdict == VERDICT_NOT_TESTED || entry->partly_tested;
    const result_finding *obstacle =
        obstacle_of(groups, entry->verdict == VERDICT_NOT_APPLICABLE ? VERDICT_NOT_APPLICABLE
                                                                     : VERDICT_NOT_TESTED);
    if (entry->basis == BASIS_EVIDENCE) {
        explain_by(entry, untested ? obstacle : NULL);
    } else if (obstacle != NULL || (entry->basis == BASIS_DECLARED && !entry->unobservable)) {
        explain_by(entry, obstacle);
    }
    const bool already_declared =
        entry->declared != NULL && entry->declaration != DECLARATION_STATES_NOTHING;
    if (already_declared && entry->remedy != NULL && strstr(entry->remedy, "`declared`") != NULL) {
        const bool waits = entry->verdict == VERDICT_NOT_TESTED && !entry->unobservable;
        replace(&entry->remedy,
                waits ? "Run the whole suite, for its declaration to count." : NULL);
    } else if (already_declared && entry->need == NEED_DECLARATION) {
        g_clear_pointer(&entry->remedy, g_free);
    }
}
