#include "reports/nodes.h"

#include <string.h>

/* Beyond these, the terminal has only the nodes that did not pass, unless it is verbose. */
enum { MOST_PLAIN_ROWS = 40, MOST_PROBLEMS = 8, WIDEST_ALIGNED = 48 };

enum { COLUMN_ID, COLUMN_ALIASES, COLUMN_VERDICT, COLUMN_NAME, COLUMN_PROTOCOLS, COLUMN_COUNT };

static const char *const headings[COLUMN_COUNT] = {"Node ID", "Aliases", "Verdict", "Name",
                                                   "Protocols"};

static char *join(const GPtrArray *items, const char *separator)
{
    GString *text = g_string_new(items->len == 0 ? "-" : NULL);
    for (guint i = 0; i < items->len; i++) {
        put_text(text, "%s%s", i > 0 ? separator : "", (const char *)items->pdata[i]);
    }
    return g_string_free(text, FALSE);
}

static GStrv cells_of(const result_node *node)
{
    GString *id = g_string_new(NULL);
    GString *name = g_string_new(NULL);
    put_text(id, "%s%s%s", node->id != NULL ? node->id : "not shown",
             node->interface != NULL ? " on " : "", node->interface);
    put_text(name, "%s", node->name != NULL ? node->name : "-");
    GStrv cells = g_new0(char *, COLUMN_COUNT + 1);
    cells[COLUMN_ID] = g_string_free(id, FALSE);
    cells[COLUMN_ALIASES] = join(node->aliases, " ");
    cells[COLUMN_VERDICT] = g_strdup(verdict_name(node->verdict));
    cells[COLUMN_NAME] = g_string_free(name, FALSE);
    cells[COLUMN_PROTOCOLS] = join(node->protocols, ", ");
    return cells;
}

/* The diagnoses, and then the first breach of each node that fails. */
static GPtrArray *troubles_of(const run_result *result)
{
    GPtrArray *troubles = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < result->diagnoses->len; i++) {
        g_ptr_array_add(troubles, g_strdup(result->diagnoses->pdata[i]));
    }
    unsigned problems = 0;
    for (guint i = 0; i < result->nodes->len && problems < MOST_PROBLEMS; i++) {
        const result_node *node = result->nodes->pdata[i];
        if (node->verdict == VERDICT_FAIL && node->problem != NULL) {
            g_autofree char *aliases = join(node->aliases, " ");
            g_ptr_array_add(troubles,
                            g_strdup_printf("%s %s breaks the standard: %s.",
                                            node->id != NULL ? "Node" : "Alias",
                                            node->id != NULL ? node->id : aliases, node->problem));
            problems++;
        }
    }
    return troubles;
}

static size_t width_of(const char *cell)
{
    return (size_t)g_utf8_strlen(cell, -1);
}

static void put_row(const text_page *page, const char *const *cells, const size_t *widths,
                    const char *const *styles)
{
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        const size_t padding =
            i == 0 ? 0 : widths[i - 1] - MIN(widths[i - 1], width_of(cells[i - 1]));
        g_string_append_printf(page->out, "%*s", (int)padding + 2, "");
        if (styles[i] != NULL) {
            put_styled(page, styles[i], cells[i]);
        } else {
            g_string_append(page->out, cells[i]);
        }
    }
    end_line(page, widths[COLUMN_ID] + 4);
}

static void put_table(const text_page *page)
{
    const GPtrArray *nodes = page->result->nodes;
    size_t widths[COLUMN_COUNT] = {0};
    for (guint i = 0; i < nodes->len; i++) {
        g_auto(GStrv) cells = cells_of(nodes->pdata[i]);
        for (size_t k = 0; k < COLUMN_COUNT; k++) {
            widths[k] =
                MAX(widths[k], MAX(strlen(headings[k]), MIN(width_of(cells[k]), WIDEST_ALIGNED)));
        }
    }
    g_string_append_c(page->out, '\n');
    put_row(page, headings, widths,
            (const char *const[]){STYLE_BOLD, STYLE_BOLD, STYLE_BOLD, STYLE_BOLD, STYLE_BOLD});
    unsigned left_out = 0;
    for (guint i = 0; i < nodes->len; i++) {
        const result_node *node = nodes->pdata[i];
        if (i >= MOST_PLAIN_ROWS && node->verdict <= VERDICT_PASS && !page->style.verbose) {
            left_out++;
            continue;
        }
        g_auto(GStrv) cells = cells_of(node);
        put_row(page, (const char *const *)cells, widths,
                (const char *const[COLUMN_COUNT]){[COLUMN_VERDICT] = verdict_style(node->verdict)});
    }
    if (left_out > 0) {
        put_text(page->out, "  and %u more with no finding; --verbose lists them.", left_out);
        end_line(page, 2);
    }
}

void put_nodes(const text_page *page)
{
    g_autoptr(GPtrArray) troubles = troubles_of(page->result);
    if (page->result->nodes->len > 0) {
        put_table(page);
    }
    if (troubles->len > 0) {
        put_heading(page, STYLE_BOLD, "What went wrong");
    }
    for (guint i = 0; i < troubles->len; i++) {
        put_text(page->out, "  - %s", (const char *)troubles->pdata[i]);
        end_line(page, 4);
    }
}

static void html_table(const html_page *page)
{
    g_string_append(page->out, "<section id=\"nodes\"><h2>Nodes</h2>\n"
                               "<div class=\"totals nodes\"><table><thead><tr>");
    for (size_t k = 0; k < COLUMN_COUNT; k++) {
        put_markup(page->out, "<th>%s</th>", headings[k]);
    }
    g_string_append(page->out, "</tr></thead>\n<tbody>");
    for (guint i = 0; i < page->result->nodes->len; i++) {
        const result_node *node = page->result->nodes->pdata[i];
        g_auto(GStrv) cells = cells_of(node);
        put_markup(page->out, "<tr><td>%s</td><td>%s</td><td>", cells[COLUMN_ID],
                   cells[COLUMN_ALIASES]);
        html_badge(page, node->verdict);
        put_markup(page->out, "</td><td>%s</td><td>%s</td></tr>\n", cells[COLUMN_NAME],
                   cells[COLUMN_PROTOCOLS]);
    }
    g_string_append(page->out, "</tbody></table></div></section>\n");
}

void html_nodes(const html_page *page)
{
    g_autoptr(GPtrArray) troubles = troubles_of(page->result);
    if (page->result->nodes->len > 0) {
        html_table(page);
    }
    if (troubles->len > 0) {
        g_string_append(page->out, "<section id=\"diagnosis\"><h2>What went wrong</h2>\n");
        for (guint i = 0; i < troubles->len; i++) {
            put_markup(page->out, "<p class=\"caveat\">%s</p>\n", (const char *)troubles->pdata[i]);
        }
        g_string_append(page->out, "</section>\n");
    }
}
