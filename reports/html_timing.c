/* Measured times, drawn against their limits. */
#include "reports/html_page.h"

enum { PLACES = 1000 }; /* along the axis; samples that share one are drawn once */

typedef struct {
    const char *title;
    double limit_ms;
    bool is_minimum;
} quantity_limit;

static const quantity_limit limits[] = {
    [QUANTITY_RESERVATION_WAIT] = {"Wait before reserving an alias", 200, true},
    [QUANTITY_REPLY_LATENCY] = {"Time to reply", 750, false},
};

typedef struct {
    double count;
    double min_ms;
    double max_ms;
    const result_scenario *worst;
    GArray *samples_us;
} measured_times;

static void add_measurement(measured_times *times, const result_scenario *scenario,
                            const result_measurement *measurement)
{
    const double min_ms = (double)measurement->min_us / 1000;
    const double max_ms = (double)measurement->max_us / 1000;
    if (limits[measurement->quantity].is_minimum ? min_ms < times->min_ms
                                                 : max_ms > times->max_ms) {
        times->worst = scenario;
    }
    times->count += (double)measurement->count;
    times->min_ms = MIN(times->min_ms, min_ms);
    times->max_ms = MAX(times->max_ms, max_ms);
    g_array_append_val(times->samples_us, measurement->min_us);
    g_array_append_val(times->samples_us, measurement->max_us);
    g_array_append_vals(times->samples_us, measurement->samples_us->data,
                        measurement->samples_us->len);
}

static measured_times gather(const run_result *result, measured_quantity quantity, GArray *samples)
{
    measured_times times = {.min_ms = G_MAXDOUBLE, .max_ms = -G_MAXDOUBLE, .samples_us = samples};
    for (guint i = 0; i < result->scenarios->len; i++) {
        const result_scenario *scenario = result->scenarios->pdata[i];
        for (guint k = 0; k < scenario->measurements->len; k++) {
            const result_measurement *measurement =
                &g_array_index(scenario->measurements, result_measurement, k);
            if (measurement->quantity == quantity) {
                add_measurement(&times, scenario, measurement);
            }
        }
    }
    return times;
}

static double percent(double value_ms, double axis_ms)
{
    return CLAMP(100 * value_ms / axis_ms, 0, 100);
}

static void put_zone(GString *out, verdict value, double from, double to)
{
    put_markup(out, "<rect class=\"zone %s\" x=\"%.1f%%\" width=\"%.1f%%\" y=\"4\" height=\"24\"/>",
               verdict_name(value), MIN(from, to), ABS(to - from));
}

static void put_samples(GString *out, const GArray *samples_us, const quantity_limit *limit,
                        double tolerance_ms, double axis_ms)
{
    bool drawn[PLACES + 1][VERDICT_FAIL + 1] = {{false}};
    for (guint i = 0; i < samples_us->len; i++) {
        const double value_ms = (double)g_array_index(samples_us, int64_t, i) / 1000;
        const double excess = (value_ms - limit->limit_ms) * (limit->is_minimum ? -1 : 1);
        const verdict zone = excess <= 0              ? VERDICT_PASS
                             : excess <= tolerance_ms ? VERDICT_WARN
                                                      : VERDICT_FAIL;
        const double x = percent(value_ms, axis_ms);
        bool *place = &drawn[(size_t)(x * (double)PLACES / 100)][zone];
        if (!*place) {
            put_markup(out, "<circle class=\"%s\" cx=\"%.1f%%\" cy=\"16\" r=\"4\"/>",
                       verdict_name(zone), x);
        }
        *place = true;
    }
}

static void put_plot(const html_page *page, const quantity_limit *limit,
                     const measured_times *times)
{
    GString *out = page->out;
    const double tolerance_ms = (double)page->result->tolerance_us / 1000;
    const double axis_ms = CLAMP(times->max_ms * 1.05, limit->limit_ms * 1.6, limit->limit_ms * 4);
    const double at_limit = percent(limit->limit_ms, axis_ms);
    const double at_tolerance =
        percent(limit->limit_ms + (limit->is_minimum ? -tolerance_ms : tolerance_ms), axis_ms);
    put_markup(out,
               "<svg class=\"plot\" width=\"100%%\" height=\"48\" role=\"img\" aria-label=\"%s\">",
               limit->title);
    put_zone(out, VERDICT_PASS, at_limit, limit->is_minimum ? 100 : 0);
    put_zone(out, VERDICT_WARN, at_limit, at_tolerance);
    put_zone(out, VERDICT_FAIL, at_tolerance, limit->is_minimum ? 0 : 100);
    put_markup(out,
               "<line x1=\"%.1f%%\" x2=\"%.1f%%\" y2=\"32\"/><text y=\"45\">0</text>"
               "<text x=\"%.1f%%\" y=\"45\" text-anchor=\"middle\">limit %u ms</text>"
               "<text x=\"100%%\" y=\"45\" text-anchor=\"end\">%u%s ms</text>",
               at_limit, at_limit, at_limit, (unsigned)limit->limit_ms, (unsigned)axis_ms,
               times->max_ms > axis_ms ? "+" : "");
    put_samples(out, times->samples_us, limit, tolerance_ms, axis_ms);
    g_string_append(out, "</svg>");
}

static void put_figure(const html_page *page, const quantity_limit *limit,
                       const measured_times *times)
{
    put_markup(page->out, "<figure><figcaption><b>%s</b>: at %s %u ms</figcaption>", limit->title,
               limit->is_minimum ? "least" : "most", (unsigned)limit->limit_ms);
    put_plot(page, limit, times);
    g_string_append_printf(
        page->out,
        "<p class=\"note\">%.0f measured, from %.3f to %.3f ms; %s "
        "is %g ms. The %s is in ",
        times->count, times->min_ms, times->max_ms,
        page->result->tolerance_by_hand ? "the tolerance, set by hand," : "the link's tolerance",
        (double)page->result->tolerance_us / 1000, limit->is_minimum ? "shortest" : "longest");
    html_link(page, times->worst, times->worst->id);
    g_string_append(page->out, ".</p></figure>\n");
}

void html_timing(const html_page *page)
{
    bool opened = false;
    for (measured_quantity quantity = 0; quantity < G_N_ELEMENTS(limits); quantity++) {
        g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(int64_t));
        const measured_times times = gather(page->result, quantity, samples);
        if (times.worst == NULL) {
            continue;
        }
        if (!opened) {
            g_string_append(page->out, "<section id=\"timing\"><h2>Measured times</h2>\n"
                                       "<div class=\"plots\">");
        }
        opened = true;
        put_figure(page, &limits[quantity], &times);
    }
    g_string_append(page->out, opened ? "</div></section>\n" : "");
}
