#include "harness/judge/conclude.h"

#include "harness/judge/declaration.h"
#include "harness/judge/group.h"
#include "harness/judge/remedy.h"
#include "reports/evidence.h"

static bool is_partial(const run_result *result)
{
    return result->selected || result->suite_partial || result->suite_reduced ||
           result->shard != NULL || result->stopped != NULL ||
           (result->kind != NULL && !g_str_equal(result->kind, "run"));
}

/* The monitor's passes count only in a scenario that has no findings of its own. */
static verdict scenario_verdict(const result_scenario *scenario)
{
    bool has_own = false;
    bool monitor_passed = false;
    verdict highest = VERDICT_NOT_APPLICABLE;
    for (guint i = 0; i < scenario->findings->len; i++) {
        const result_finding *finding = &g_array_index(scenario->findings, result_finding, i);
        has_own |= finding->source == SOURCE_SCENARIO;
        if (finding->source == SOURCE_MONITOR && finding->verdict == VERDICT_PASS) {
            monitor_passed = true;
        } else {
            highest = MAX(highest, finding->verdict);
        }
    }
    if (scenario->findings->len == 0) {
        return VERDICT_NOT_TESTED;
    }
    return monitor_passed && !has_own ? MAX(highest, VERDICT_PASS) : highest;
}

static verdict requirement_verdict(const result_requirement *requirement, const GArray *groups)
{
    if (groups->len == 0) {
        return requirement->inapplicable ? VERDICT_NOT_APPLICABLE : VERDICT_NOT_TESTED;
    }
    const verdict highest = g_array_index(groups, finding_group, 0).first->verdict;
    /* What the monitor saw in passing does not stand in for a test that could not run. */
    if (highest == VERDICT_PASS && !evidence_has(groups, VERDICT_PASS, SOURCE_SCENARIO) &&
        evidence_has(groups, VERDICT_NOT_TESTED, SOURCE_SCENARIO)) {
        return VERDICT_NOT_TESTED;
    }
    return highest;
}

static bool has_findings(const run_result *result, verdict at_least, verdict at_most)
{
    for (guint i = 0; i < result->scenarios->len; i++) {
        const GArray *findings = ((const result_scenario *)result->scenarios->pdata[i])->findings;
        for (guint k = 0; k < findings->len; k++) {
            const verdict value = g_array_index(findings, result_finding, k).verdict;
            if (value >= at_least && value <= at_most) {
                return true;
            }
        }
    }
    return false;
}

/* A stored verdict from `kept_from` up stands, unless the findings give a graver one. With NULL,
 * none does. */
static verdict graver_of(verdict found, verdict stored, const verdict *kept_from)
{
    return kept_from != NULL && stored >= *kept_from ? MAX(found, stored) : found;
}

static void weigh_findings(run_result *result, const evidence_index *evidence,
                           const verdict *kept_from)
{
    for (guint i = 0; i < result->scenarios->len; i++) {
        result_scenario *scenario = result->scenarios->pdata[i];
        scenario->verdict = graver_of(scenario_verdict(scenario), scenario->verdict, kept_from);
    }
    for (guint i = 0; i < result->requirements->len; i++) {
        result_requirement *entry = result->requirements->pdata[i];
        const verdict stored =
            entry->basis == BASIS_EVIDENCE ? entry->verdict : VERDICT_NOT_APPLICABLE;
        entry->verdict =
            graver_of(requirement_verdict(entry, evidence_for(evidence, entry)), stored, kept_from);
        entry->basis = entry->verdict >= VERDICT_PASS ? BASIS_EVIDENCE : BASIS_NONE;
    }
}

/* Finding the device exercises a few requirements in any run, so with selectors only what they
 * name counts. */
static bool is_exercised(const run_result *result)
{
    bool names_requirements = false;
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *entry = result->requirements->pdata[i];
        names_requirements |= entry->named;
        if (entry->basis == BASIS_EVIDENCE && (entry->named || !result->selected)) {
            return true;
        }
    }
    for (guint i = 0; i < result->scenarios->len; i++) {
        const result_scenario *scenario = result->scenarios->pdata[i];
        if (scenario->verdict >= VERDICT_PASS && (scenario->named || !names_requirements)) {
            return true;
        }
    }
    return false;
}

/* `device_passed` is false where no device passed any check, and so earns nothing unseen. */
static void conclude_requirement(const run_result *result, result_requirement *entry,
                                 const GArray *groups, bool device_passed)
{
    if (entry->verdict == VERDICT_PASS && !result->exercised) {
        entry->verdict = VERDICT_NOT_TESTED;
        entry->basis = BASIS_NONE;
    }
    entry->partly_tested = (entry->verdict == VERDICT_PASS || entry->verdict == VERDICT_WARN) &&
                           evidence_find(groups, VERDICT_NOT_TESTED) != NULL;
    entry->mended = entry->known_failure != NULL && entry->verdict == VERDICT_PASS &&
                    !entry->partly_tested && !result->partial;
    entry->declaration = declaration_weigh(entry, groups, result->partial);
    if (entry->declaration == DECLARATION_COUNTS && !device_passed) {
        entry->declaration = DECLARATION_UNUSED;
    }
    if (entry->verdict == VERDICT_NOT_TESTED && device_passed) {
        if (entry->inherent && groups->len == 0) {
            entry->basis = BASIS_INHERENT;
        } else if (entry->declaration == DECLARATION_COUNTS) {
            entry->basis = BASIS_DECLARED;
        }
        entry->verdict = entry->basis == BASIS_NONE ? VERDICT_NOT_TESTED : VERDICT_PASS;
    }
    remedy_explain(entry, groups);
}

static bool keeps_run_incomplete(const result_requirement *entry)
{
    const bool open = entry->verdict == VERDICT_NOT_TESTED ||
                      entry->verdict == VERDICT_INCONCLUSIVE || entry->partly_tested;
    /* An excused failure exits 0, and that with `complete` would read as a certificate. */
    const bool excused = entry->verdict == VERDICT_FAIL && entry->known_failure != NULL;
    return (open && entry->level == LEVEL_SHALL) || excused;
}

static void conclude_run(run_result *result)
{
    result->complete = result->exercised && !result->partial && result->requirements->len > 0;
    result->verdict =
        result->exercised && result->stopped == NULL ? VERDICT_PASS : VERDICT_INCONCLUSIVE;
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *entry = result->requirements->pdata[i];
        result->complete &= !keeps_run_incomplete(entry);
        result->verdict = MAX(result->verdict, entry->verdict);
    }
    for (guint i = 0; i < result->scenarios->len; i++) {
        const result_scenario *scenario = result->scenarios->pdata[i];
        result->verdict = MAX(result->verdict, scenario->verdict);
    }
}

/* Known failures excuse themselves and nothing else. One that is mended fails the run. */
static exit_status status_of(const run_result *result, const evidence_index *evidence)
{
    bool excused = false;
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *entry = result->requirements->pdata[i];
        if (entry->mended || (entry->verdict == VERDICT_FAIL && entry->known_failure == NULL)) {
            return STATUS_FAILED;
        }
        excused |= entry->verdict == VERDICT_FAIL;
    }
    if (result->verdict == VERDICT_FAIL &&
        (!excused || evidence_find(evidence->uncited, VERDICT_FAIL) != NULL)) {
        return STATUS_FAILED;
    }
    const bool open = result->verdict == VERDICT_INCONCLUSIVE || result->stopped != NULL ||
                      !result->exercised ||
                      has_findings(result, VERDICT_INCONCLUSIVE, VERDICT_INCONCLUSIVE);
    return open ? STATUS_NO_JUDGEMENT : STATUS_PASSED;
}

static void conclude(run_result *result, const evidence_index *evidence, const verdict *kept_from)
{
    remedy_advise(result);
    weigh_findings(result, evidence, kept_from);
    result->partial = is_partial(result);
    result->exercised = is_exercised(result);
    const bool device_passed =
        result->exercised && has_findings(result, VERDICT_PASS, VERDICT_PASS);
    for (guint i = 0; i < result->requirements->len; i++) {
        result_requirement *entry = result->requirements->pdata[i];
        conclude_requirement(result, entry, evidence_for(evidence, entry), device_passed);
    }
    conclude_run(result);
    if (result->has_causes) {
        causes_group(result);
    }
}

void result_conclude(run_result *result)
{
    g_autoptr(evidence_index) evidence = evidence_new(result);
    conclude(result, evidence, NULL);
    result->status = status_of(result, evidence);
}

void result_conclude_stored(run_result *result)
{
    g_autoptr(evidence_index) evidence = evidence_new(result);
    const verdict stored = result->verdict;
    const bool stored_complete = result->complete;
    /* The shortest form of a result lists verdicts alone. Those stand, and prove no whole run. */
    const bool verdicts_alone = !has_findings(result, VERDICT_NOT_APPLICABLE, VERDICT_FAIL);
    for (guint i = 0; verdicts_alone && i < result->requirements->len; i++) {
        result_requirement *entry = result->requirements->pdata[i];
        entry->inapplicable |= entry->verdict == VERDICT_NOT_APPLICABLE;
    }
    const verdict kept_from = verdicts_alone ? VERDICT_PASS : VERDICT_WARN;
    conclude(result, evidence, &kept_from);
    result->verdict = MAX(result->verdict, stored);
    result->complete &= stored_complete && !verdicts_alone;
    result->status = status_of(result, evidence);
}
