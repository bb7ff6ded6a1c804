#include "harness/bench/observations.h"

#include "harness/bench/gateway.h"
#include "harness/bench/inside.h"
#include "harness/protocols/gateway/gateway_rules.h"

typedef struct observer {
    bench_report report;
    const char *variant;
} observer;

void observation_free(observation *seen)
{
    g_free(seen->requirement);
    g_free(seen->variant);
    g_free(seen->expected);
    g_free(seen->message);
    g_free(seen->remedy);
    g_free(seen);
}

void observation_explain(observation *seen, const char *sentence)
{
    g_autofree char *message = seen->message;
    seen->message =
        g_strconcat(message, g_str_has_suffix(message, ".") ? " " : ". ", sentence, NULL);
}

observer *observer_new(void)
{
    observer *self = g_new0(observer, 1);
    self->report.observations = g_ptr_array_new_with_free_func((GDestroyNotify)observation_free);
    self->report.notes = g_ptr_array_new_with_free_func(g_free);
    self->report.times = g_array_new(FALSE, FALSE, sizeof(measured_time));
    return self;
}

void observer_free(observer *self)
{
    g_ptr_array_unref(self->report.observations);
    g_ptr_array_unref(self->report.notes);
    g_array_unref(self->report.times);
    g_free(self);
}

const bench_report *bench_report_of(const test_bench *bench)
{
    return &parts_of(bench)->observer->report;
}

const char *bench_variant(const test_bench *bench)
{
    return parts_of(bench)->observer->variant;
}

void bench_set_variant(test_bench *bench, const char *label)
{
    parts_of(bench)->observer->variant = label;
}

static gateway_facts facts_of(const test_bench *bench)
{
    return (gateway_facts){.own_node = bench_node(bench)->id,
                           .has_two_links = bench_link(bench)->segments > 1,
                           .nodeless = gateway_is_nodeless(bench),
                           .forwarding = gateway_under_test(bench),
                           .bridge = gateway_is_bridge(bench)};
}

static bool is_evidence(const test_bench *bench, size_t segment)
{
    const gateway_facts device = facts_of(bench);
    return gateway_segment_is_evidence(&device, segment);
}

static observation *append(test_bench *bench, const char *cited, observation_kind kind,
                           finding_source source)
{
    observation *seen = g_new(observation, 1);
    *seen = (observation){.kind = kind,
                          .source = source,
                          .node = source == SOURCE_SCENARIO ? bench_node(bench)->id : 0,
                          .requirement = g_strdup(cited),
                          .variant = kind == OBSERVED_HELD ? NULL : g_strdup(bench_variant(bench)),
                          .cause = NO_FRAME,
                          .damage_since = NO_FRAME,
                          .frame = NO_FRAME};
    g_ptr_array_add(bench_report_of(bench)->observations, seen);
    return seen;
}

observation *observe(test_bench *bench, const char *cited, observation_kind kind,
                     const char *format, ...)
{
    observation *seen = append(bench, cited, kind, SOURCE_SCENARIO);
    va_list arguments;
    va_start(arguments, format);
    seen->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return seen;
}

void bench_note(test_bench *bench, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(bench_report_of(bench)->notes, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

observation_kind observation_kind_of(const monitor_finding *finding)
{
    static const observation_kind kinds[] = {[FINDING_BROKEN] = OBSERVED_BROKEN,
                                             [FINDING_ADVICE] = OBSERVED_ADVICE,
                                             [FINDING_WITHIN_LIMITS] = OBSERVED_ADVICE,
                                             [FINDING_LIMITS_TOO_WIDE] = OBSERVED_UNCLEAR};
    return kinds[finding->kind];
}

void observe_finding(const monitor_finding *finding, void *context)
{
    test_bench *bench = context;
    const GPtrArray *earlier = bench_report_of(bench)->observations;
    const observation_kind kind = observation_kind_of(finding);
    size_t alike = 0;
    for (size_t i = 0; i < earlier->len; i++) {
        const observation *other = earlier->pdata[i];
        alike += other->kind == kind && other->source == SOURCE_MONITOR &&
                 g_str_equal(other->requirement, finding->requirement);
    }
    const int64_t cause = bench_trace_index(bench, finding->cause);
    const bool lost_check = finding->frame == NULL && cause != NO_FRAME &&
                            trace_at(bench_trace(bench), (size_t)cause)->checks_delivery;
    const gateway_facts device = facts_of(bench);
    if (lost_check || alike >= MOST_ALIKE || !gateway_answers_for(&device, finding)) {
        return;
    }
    observation *seen = append(bench, finding->requirement, kind, SOURCE_MONITOR);
    seen->node = finding->node;
    seen->timing = finding->timing;
    seen->margin_us = finding->margin_us;
    seen->of_form = finding->of_form;
    seen->early = finding->early;
    seen->expected = g_strdup(finding->expected);
    seen->message = g_strdup(finding->message);
    seen->cause = cause;
    seen->frame = bench_trace_index(bench, finding->frame);
    seen->time_us = finding->time_us;
}

void observe_measurement(const char *cited, measured_quantity quantity, int64_t value_us,
                         const bus_frame *frame, void *context)
{
    const measured_time time = {quantity, value_us};
    if (quantity == QUANTITY_REPLY_LATENCY && frame != NULL) {
        tempo_observe_reply(context, frame, value_us);
    }
    if (is_evidence(context, frame != NULL ? frame->segment : 0)) {
        g_array_append_val(bench_report_of(context)->times, time);
    }
    (void)cited;
}

/* `context` is the bench, or NULL where that is no evidence. */
static void on_held(const char *cited, uint64_t times, void *context)
{
    if (context != NULL && times > 0) {
        append(context, cited, OBSERVED_HELD, SOURCE_MONITOR);
    } else if (context != NULL) {
        append(context, cited, OBSERVED_ABSENT, SOURCE_MONITOR)->message = g_strdup(NOT_CONCERNED);
    }
}

uint64_t bench_times_held(const test_bench *bench, const char *cited)
{
    uint64_t times = 0;
    for (size_t i = 0; i < bench_link(bench)->segments; i++) {
        times += monitor_times_held(parts_of(bench)->monitors[i], cited);
    }
    return times;
}

void observe_evidence(test_bench *bench)
{
    for (size_t i = 0; i < bench_link(bench)->segments; i++) {
        monitor_take_evidence(parts_of(bench)->monitors[i], on_held,
                              is_evidence(bench, i) ? bench : NULL);
    }
}
