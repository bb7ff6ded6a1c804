/* JUnit XML: a suite a standard and a case a requirement, then a suite for the run itself. */
#include "reports/causes.h"
#include "reports/inert.h"
#include "reports/plain_text.h"
#include "reports/render.h"
#include "reports/wording.h"

typedef struct {
    unsigned tests;
    unsigned failures;
    unsigned errors;
    unsigned skipped;
} case_counts;

typedef struct {
    const run_result *result;
    const evidence_index *evidence;
    GString *suites;
    GString *cases; /* of the open suite */
    case_counts in_suite;
    case_counts in_all;
} junit_file;

typedef struct {
    const char *suite;
    const char *id;
    const char *summary;
    const char *message;
    const GString *details;
    verdict verdict;
    const char *mark; /* what qualifies a pass */
} junit_case;

static void count_case(case_counts *counts, verdict value)
{
    counts->tests++;
    counts->failures += value == VERDICT_FAIL;
    counts->errors += value == VERDICT_INCONCLUSIVE;
    counts->skipped += value < VERDICT_PASS;
}

static void put_counts(GString *out, const case_counts *counts)
{
    put_markup(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\"", counts->tests, counts->failures,
               counts->errors);
}

static void put_case(junit_file *file, const junit_case *test)
{
    static const char *const elements[] = {"skipped",    "skipped", "system-out",
                                           "system-out", "error",   "failure"};
    GString *out = file->cases;
    count_case(&file->in_suite, test->verdict);
    count_case(&file->in_all, test->verdict);
    put_markup(out, "    <testcase classname=\"lccspec.%s\" name=\"%s%s%s%s\" time=\"0\">",
               test->suite, test->id, test->summary != NULL ? " " : "", test->summary, test->mark);
    const bool passes = test->verdict == VERDICT_PASS || test->verdict == VERDICT_WARN;
    if (!passes || test->details->len > 0) {
        put_markup(out, "<%s", elements[test->verdict]);
        if (!passes) {
            put_markup(out, " message=\"%s%s%s\"", verdict_heading(test->verdict),
                       test->message != NULL ? ": " : "", test->message);
        }
        if (test->verdict >= VERDICT_INCONCLUSIVE) {
            put_markup(out, " type=\"%s\"", verdict_name(test->verdict));
        }
        g_string_append(out, test->verdict == VERDICT_WARN ? ">Warning\n" : ">");
        markup_append_lines(out, test->details->str);
        put_markup(out, "</%s>", elements[test->verdict]);
    }
    g_string_append(out, "</testcase>\n");
}

static void close_suite(junit_file *file, const char *name, const char *title)
{
    put_markup(file->suites, "  <testsuite name=\"%s%s%s\"", name, title != NULL ? " " : "", title);
    put_counts(file->suites, &file->in_suite);
    /* Jenkins' schema allows this count here, but not on <testsuites>. */
    g_string_append_printf(file->suites, " skipped=\"%u\" time=\"0\">\n%s  </testsuite>\n",
                           file->in_suite.skipped, file->cases->str);
    g_string_truncate(file->cases, 0);
    file->in_suite = (case_counts){0};
}

static const char *suite_of(const result_requirement *requirement)
{
    return requirement->standard != NULL ? requirement->standard : "requirements";
}

static void put_requirement(junit_file *file, const result_requirement *requirement)
{
    g_autoptr(GString) details = g_string_new(NULL);
    const text_page page = {.out = details, .result = file->result, .indent = ""};
    const GArray *groups = evidence_for(file->evidence, requirement);
    const finding_group *gravest = evidence_find(groups, requirement->verdict);
    const verdict_note note = note_of(requirement);
    put_note(&page, note);
    const result_cause *cause = result_cause_of(file->result, requirement->id);
    if (cause != NULL && g_strcmp0(cause->requirement, requirement->id) == 0) {
        put_cause(&page, cause, groups);
    } else {
        if (cause != NULL) {
            put_text(details, "Cause:    that of %s\n", cause_name(cause));
        }
        put_findings(&page, groups);
    }
    put_case(file,
             &(junit_case){.suite = suite_of(requirement),
                           .id = requirement->id,
                           .summary = requirement->summary,
                           .message = gravest != NULL && gravest->first->message != NULL
                                          ? gravest->first->message
                                          : note.reason,
                           .details = details,
                           .verdict = requirement->verdict,
                           .mark = requirement->basis == BASIS_DECLARED ? " [on the vendor's word]"
                                   : requirement->partly_tested         ? " [tested only in part]"
                                                                        : NULL});
}

static void put_uncited(junit_file *file, const finding_group *group)
{
    g_autoptr(GString) details = g_string_new(NULL);
    const text_page page = {.out = details, .result = file->result, .indent = ""};
    if (group->first->verdict != VERDICT_PASS) {
        put_finding(&page, group);
    }
    put_case(file, &(junit_case){.suite = "run",
                                 .id = group->scenario->id,
                                 .summary = group->first->requirement,
                                 .message = group->first->message,
                                 .details = details,
                                 .verdict = group->first->verdict});
}

static void put_properties(GString *out, const GPtrArray *pairs)
{
    for (guint i = 0; i + 1 < pairs->len; i += 2) {
        put_markup(out, "      <property name=\"%s\" value=\"%s\"/>\n",
                   (const char *)pairs->pdata[i], (const char *)pairs->pdata[i + 1]);
    }
}

/* Keeps a run that does not exit 0 from looking green when no other case shows why. */
static verdict verdict_of_run_case(const junit_file *file)
{
    const exit_status status = file->result->status;
    if (status == STATUS_FAILED && file->in_all.failures == 0) {
        return VERDICT_FAIL;
    }
    const bool unexplained = status == STATUS_NO_JUDGEMENT && file->in_all.errors == 0;
    return unexplained || file->result->stopped != NULL ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}

static void put_run_case(junit_file *file)
{
    const run_result *result = file->result;
    g_autoptr(GString) details = g_string_new(NULL);
    g_autoptr(GPtrArray) caveats = caveats_of(result);
    put_summary(&(text_page){.out = details, .result = result});
    put_case(file, &(junit_case){.suite = "run",
                                 .id = "The run reaches a judgement",
                                 .message = caveats->len > 0 ? caveats->pdata[0] : NULL,
                                 .details = details,
                                 .verdict = verdict_of_run_case(file)});
}

static void put_run_suite(junit_file *file)
{
    const run_result *result = file->result;
    g_autoptr(GPtrArray) circumstances = circumstances_of(result);
    put_markup(file->cases,
               "    <properties>\n"
               "      <property name=\"Device\" value=\"%s\"/>\n"
               "      <property name=\"Node ID\" value=\"%s\"/>\n"
               "      <property name=\"Verdict\" value=\"%s\"/>\n"
               "      <property name=\"Complete\" value=\"%s\"/>\n",
               device_title(result), result->node_id, verdict_name(result->verdict),
               result->complete ? "true" : "false");
    put_properties(file->cases, result->identity);
    put_properties(file->cases, circumstances);
    g_string_append(file->cases, "    </properties>\n");
    for (guint i = 0; i < file->evidence->uncited->len; i++) {
        put_uncited(file, &g_array_index(file->evidence->uncited, finding_group, i));
    }
    put_run_case(file);
    close_suite(file, "run", NULL);
}

/* It has no cases, so that a failure is counted once. */
static void put_causes_suite(junit_file *file)
{
    g_string_append(file->cases, "    <properties>\n");
    for (guint i = 0; i < file->result->causes->len; i++) {
        const result_cause *cause = file->result->causes->pdata[i];
        g_autofree char *gist = cause_gist(cause, file->evidence);
        put_markup(file->cases, "      <property name=\"%s\" value=\"%s\"/>\n", cause_name(cause),
                   gist);
    }
    g_string_append(file->cases, "    </properties>\n");
    close_suite(file, "causes", NULL);
}

void render_junit(GString *out, const run_result *result)
{
    g_autoptr(evidence_index) evidence = evidence_new(result);
    g_autoptr(GString) suites = g_string_new(NULL);
    g_autoptr(GString) cases = g_string_new(NULL);
    junit_file file = {.result = result, .evidence = evidence, .suites = suites, .cases = cases};
    const GPtrArray *all = result->requirements;
    if (result->causes->len > 0) {
        put_causes_suite(&file);
    }
    for (guint i = 0; i < all->len; i++) {
        const result_requirement *requirement = all->pdata[i];
        put_requirement(&file, requirement);
        if (i + 1 == all->len ||
            g_strcmp0(suite_of(all->pdata[i + 1]), suite_of(requirement)) != 0) {
            close_suite(&file, suite_of(requirement), requirement->standard_title);
        }
    }
    put_run_suite(&file);
    g_string_append(out,
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"lccspec\"");
    put_counts(out, &file.in_all);
    g_string_append_printf(out, " time=\"%.3f\">\n%s</testsuites>\n",
                           result->virtual_time ? 0 : (double)result->duration_us / 1e6,
                           suites->str);
}
