/* The sections that show frames: what went wrong, and each scenario. */
#include "reports/causes.h"
#include "reports/html_page.h"

enum { MOST_OTHER_SCENARIOS = 3, INDEX_FROM = 3 };

/* A requirement with its gravest finding. Either may be NULL, but not both. */
typedef struct {
    const result_requirement *requirement;
    const finding_group *group;
} problem;

static GArray *problems_of(const html_page *page, verdict value)
{
    GArray *problems = g_array_new(FALSE, FALSE, sizeof(problem));
    guint news = 0; /* these go before the known failures */
    for (guint i = 0; i < page->result->requirements->len; i++) {
        const result_requirement *requirement = page->result->requirements->pdata[i];
        if (requirement->verdict == value) {
            const problem entry = {requirement,
                                   evidence_find(evidence_for(page->evidence, requirement), value)};
            g_array_insert_val(problems,
                               requirement->known_failure == NULL ? news++ : problems->len, entry);
        }
    }
    for (guint i = 0; i < page->evidence->uncited->len; i++) {
        const problem entry = {NULL, &g_array_index(page->evidence->uncited, finding_group, i)};
        if (entry.group->first->verdict == value) {
            g_array_insert_val(problems, news++, entry);
        }
    }
    return problems;
}

static const char *problem_name(const problem *entry)
{
    return entry->requirement != NULL ? entry->requirement->id : uncited_name(entry->group);
}

static const char *problem_summary(const problem *entry)
{
    return entry->requirement != NULL ? entry->requirement->summary : entry->group->scenario->title;
}

static const void *problem_target(const problem *entry)
{
    return entry->requirement != NULL ? (const void *)entry->requirement : entry->group->scenario;
}

static void put_rerun(const html_page *page, const result_scenario *scenario)
{
    html_rerun(page, scenario->rerun, rerun_is_confirmed(page->result, scenario));
}

static void put_other_scenarios(const html_page *page, const problem *entry)
{
    const GArray *groups = evidence_for(page->evidence, entry->requirement);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autofree char *nodes = evidence_other_nodes(groups, entry->group->first);
    html_fact(page, "Also on", nodes);
    g_hash_table_add(seen, (void *)entry->group->scenario);
    unsigned others = 0;
    for (guint i = 0; i < groups->len; i++) {
        const finding_group *group = &g_array_index(groups, finding_group, i);
        if (group->first->verdict == entry->requirement->verdict &&
            g_hash_table_add(seen, (void *)group->scenario) && others++ < MOST_OTHER_SCENARIOS) {
            g_string_append(page->out, others == 1 ? "<dt>Also in</dt><dd>" : ", ");
            html_link(page, group->scenario, group->scenario->id);
        }
    }
    if (others > MOST_OTHER_SCENARIOS) {
        put_markup(page->out, " and %u more", others - MOST_OTHER_SCENARIOS);
    }
    g_string_append(page->out, others > 0 ? "</dd>\n" : "");
}

static void put_evidence(const html_page *page, const problem *entry)
{
    const result_finding *finding = entry->group->first;
    const result_scenario *scenario = entry->group->scenario;
    g_autoptr(GArray) rows = excerpt_of_finding(scenario, finding);
    g_autofree char *repeats = repeats_text(entry->group);
    g_string_append(page->out, "<dl class=\"gist\">");
    html_fact(page, "Node", finding->node);
    html_fact(page, "Expected", finding->expected);
    if (finding->message != NULL) {
        put_markup(page->out, "<dt>Observed</dt><dd><b>%s</b></dd>\n", finding->message);
    }
    html_fact(page, "Remedy", finding->remedy);
    g_string_append(page->out, "</dl>\n");
    html_diagram(page, rows);
    g_string_append(page->out, "<dl class=\"aside\"><dt>Scenario</dt><dd>");
    html_link(page, scenario, scenario->id);
    put_markup(page->out, "%s%s</dd>\n", finding->variant != NULL ? " with " : "",
               finding->variant);
    html_fact(page, "Repeated", repeats);
    if (entry->requirement != NULL) {
        put_other_scenarios(page, entry);
    }
    put_rerun(page, scenario);
    g_string_append(page->out, "</dl>");
}

static void put_problem(const html_page *page, const problem *entry, verdict value)
{
    put_markup(page->out, "<article class=\"problem %s\" id=\"%s/%s\"><h3>", verdict_name(value),
               verdict_name(value), html_anchor(page, problem_target(entry)));
    html_link(page, problem_target(entry), problem_name(entry));
    put_markup(page->out, " %s</h3>\n", problem_summary(entry));
    if (entry->requirement != NULL) {
        html_note(page, note_of(entry->requirement));
    }
    if (entry->group != NULL) {
        put_evidence(page, entry);
    }
    g_string_append(page->out, "</article>\n");
}

static void put_index(const html_page *page, const GArray *problems, verdict value)
{
    g_string_append(page->out, "<dl class=\"index\">");
    for (guint i = 0; i < problems->len; i++) {
        const problem *entry = &g_array_index(problems, problem, i);
        put_markup(page->out, "<dt><a class=\"id\" href=\"#%s/%s\">%s</a></dt><dd>%s</dd>\n",
                   verdict_name(value), html_anchor(page, problem_target(entry)),
                   problem_name(entry), problem_summary(entry));
    }
    g_string_append(page->out, "</dl>\n");
}

void html_problems(const html_page *page, verdict value)
{
    g_autoptr(GArray) problems = problems_of(page, value);
    if (problems->len == 0) {
        return;
    }
    put_markup(page->out, "<section id=\"%s\"><h2>%s <small>%u</small></h2>\n", verdict_name(value),
               problems_heading(value), problems->len);
    if (problems->len >= INDEX_FROM) {
        put_index(page, problems, value);
    }
    for (guint i = 0; i < problems->len; i++) {
        put_problem(page, &g_array_index(problems, problem, i), value);
    }
    g_string_append(page->out, "</section>\n");
}

/* The scenario's first finding of each requirement and verdict, unless that is a pass. */
static void put_scenario_findings(const html_page *page, const result_scenario *scenario)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < scenario->findings->len; i++) {
        const result_finding *finding = &g_array_index(scenario->findings, result_finding, i);
        if (finding->verdict == VERDICT_PASS ||
            !g_hash_table_add(seen, g_strconcat(verdict_name(finding->verdict),
                                                finding->node != NULL ? finding->node : "",
                                                finding->requirement, NULL))) {
            continue;
        }
        g_string_append(page->out, "<p class=\"finding\">");
        html_badge(page, finding->verdict);
        put_markup(page->out, " <span class=\"id\">%s</span> %s%s%s", finding->requirement,
                   finding->variant, finding->variant != NULL ? ": " : "", finding->message);
        if (finding->node != NULL) {
            put_markup(page->out, "<br><span class=\"note\">Node: %s</span>", finding->node);
        }
        if (finding->expected != NULL) {
            put_markup(page->out, "<br><span class=\"note\">Expected: %s</span>",
                       finding->expected);
        }
        g_string_append(page->out, "</p>\n");
    }
}

static void put_scenario(const html_page *page, const result_scenario *scenario)
{
    g_autoptr(GArray) rows = excerpt_of_scenario(scenario);
    g_string_append(page->out, "<details class=\"scenario\"><summary>");
    html_badge(page, scenario->verdict);
    /* The anchor is inside, so that following a link to it opens the fold. */
    put_markup(page->out,
               " <span><span class=\"id\">%s</span> %s</span></summary>\n<div id=\"%s\">",
               scenario->id, scenario->title, html_anchor(page, scenario));
    put_scenario_findings(page, scenario);
    html_diagram(page, rows);
    put_markup(page->out, "<dl class=\"aside\"><dt>Frames</dt><dd>%u%s</dd>", scenario->frames->len,
               is_checked_log(page->result) ? " kept from the log, around the findings" : "");
    put_rerun(page, scenario);
    g_string_append(page->out, "</dl></div></details>\n");
}

void html_scenarios(const html_page *page)
{
    const GPtrArray *scenarios = page->result->scenarios;
    put_markup(page->out, "<section id=\"scenarios\"><h2>Scenarios <small>%u</small></h2>\n",
               scenarios->len);
    for (guint i = 0; i < scenarios->len; i++) {
        put_scenario(page, scenarios->pdata[i]);
    }
    g_string_append(page->out, "</section>\n");
}
