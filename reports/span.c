#include "reports/span.h"

#include "reports/inert.h"

requirement_span span_of(const GPtrArray *requirements)
{
    return (requirement_span){(result_requirement *const *)requirements->pdata, requirements->len};
}

static requirement_span take(requirement_span *rest, bool by_section)
{
    const result_requirement *first = rest->items[0];
    requirement_span taken = {rest->items, 1};
    for (; taken.count < rest->count; taken.count++) {
        const result_requirement *next = rest->items[taken.count];
        if (g_strcmp0(first->standard, next->standard) != 0 ||
            (by_section && g_strcmp0(first->section, next->section) != 0)) {
            break;
        }
    }
    rest->items += taken.count;
    rest->count -= taken.count;
    return taken;
}

requirement_span span_take_standard(requirement_span *rest)
{
    return take(rest, false);
}

requirement_span span_take_section(requirement_span *rest)
{
    return take(rest, true);
}

result_totals span_totals(requirement_span span)
{
    result_totals totals = {0};
    for (guint i = 0; i < span.count; i++) {
        totals_add(&totals, span.items[i]);
    }
    return totals;
}

bool span_applies(requirement_span span)
{
    return span_totals(span).of[VERDICT_NOT_APPLICABLE] < span.count;
}

char *inapplicable_standards_text(requirement_span all)
{
    GString *text = g_string_new(NULL);
    while (all.count > 0) {
        const requirement_span standard = span_take_standard(&all);
        if (!span_applies(standard)) {
            put_text(text, "%s%s (%s)", text->len > 0 ? ", " : "",
                     standard.items[0]->standard_title, standard.items[0]->standard);
        }
    }
    return g_string_free(text, text->len == 0);
}
