#include "harness/commands/check/check.h"

#include "harness/commands/check/casebook.h"
#include "harness/commands/check/census.h"
#include "harness/commands/check/diagnosis.h"
#include "harness/commands/check/observations.h"
#include "harness/judge/conclude.h"
#include "harness/judge/log.h"
#include "harness/protocols/protocols.h"
#include "harness/suite/suite.h"
#include "harness/wire/describe.h"
#include "harness/wire/roster.h"
#include "reports/text_file.h"

typedef struct log_check log_check;

typedef struct {
    log_check *check;
    uint8_t index;
    bus_monitor *monitor;      /* NULL before the first frame and after a break */
    result_scenario *scenario; /* has what held, and the measurements */
    GTree *held;               /* requirement -> uint64_t times */
    bool worded;               /* the monitor's frames were rebuilt from words */
    node_census *census;
    bus_symptoms *symptoms;
    int64_t now_us;
    alias_roster aliases;
} interface;

struct log_check {
    const check_options *options;
    const catalogue *requirements;
    run_result *result;
    casebook *cases;
    observations seen;
    interface *interfaces[CAPTURE_MAX_INTERFACES];
};

static void on_finding(const monitor_finding *finding, void *context)
{
    const interface *bus = context;
    observations *seen = &bus->check->seen;
    if (bus->worded && !words_can_show(finding->requirement)) {
        return;
    }
    seen->chosen_node_seen = seen->chosen_node_seen || finding->node == bus->check->options->node;
    const verdict judged =
        judge_log_finding(bus->check->requirements, finding, bus->check->result->tolerance_by_hand);
    casebook_finding(bus->check->cases, bus->index, finding, judged);
    census_finding(bus->census, finding, judged);
}

static void on_measurement(const char *requirement_id, measured_quantity quantity, int64_t value_us,
                           const bus_frame *frame, void *context)
{
    (void)requirement_id;
    (void)frame;
    result_add_measurement(((interface *)context)->scenario, quantity, value_us);
}

static void on_held(const char *requirement_id, uint64_t times, void *context)
{
    const interface *bus = context;
    if (bus->worded && !words_can_show(requirement_id)) {
        return;
    }
    uint64_t *total = g_tree_lookup(bus->held, requirement_id);
    if (total == NULL) {
        total = g_new0(uint64_t, 1);
        g_tree_insert(bus->held, g_strdup(requirement_id), total);
    }
    *total += times;
}

static int compare_names(const void *a, const void *b, void *unused)
{
    (void)unused;
    return g_strcmp0(a, b);
}

static interface *interface_of(log_check *check, uint8_t index)
{
    if (check->interfaces[index] == NULL) {
        const char *name = check->seen.capture.interfaces[index];
        g_autofree char *id = g_strconcat("log", name[0] != '\0' ? "/" : "", name, NULL);
        interface *bus = g_new0(interface, 1);
        bus->check = check;
        bus->index = index;
        bus->scenario = result_add_scenario(check->result, id, "What held in the log");
        bus->held = g_tree_new_full(compare_names, NULL, g_free, g_free);
        bus->census = census_new();
        bus->symptoms = symptoms_new();
        check->interfaces[index] = bus;
    }
    return check->interfaces[index];
}

static void start_monitor(interface *bus, const capture_event *first)
{
    const check_options *options = bus->check->options;
    const monitor_options settings = {.protocols = all_protocols,
                                      .node = options->node,
                                      .tolerance_us = options->tolerance_us == TOLERANCE_OF_FORMAT
                                                          ? first->tolerance_us
                                                          : options->tolerance_us,
                                      .edition = options->edition,
                                      .untimed = !first->timed,
                                      .on_finding = on_finding,
                                      .on_measurement = on_measurement,
                                      .context = bus};
    run_result *result = bus->check->result;
    result->tolerance_us = MAX(result->tolerance_us, first->timed ? settings.tolerance_us : 0);
    bus->worded = first->given != GIVEN_AS_BYTES;
    bus->monitor = monitor_new(&settings);
}

/* The log says nothing of the time after its last frame, so what is not overdue then is open. */
static void stop_monitor(interface *bus)
{
    if (bus->monitor != NULL) {
        monitor_finish(bus->monitor, bus->now_us);
        monitor_take_evidence(bus->monitor, on_held, bus);
        g_clear_pointer(&bus->monitor, monitor_free);
    }
}

static void start_afresh(interface *bus)
{
    stop_monitor(bus);
    census_forget_aliases(bus->census);
    bus->aliases = (alias_roster){0};
}

/* A mark alone says only which host sent a frame, and a host may run any number of nodes. */
static frame_origin origin_of(capture_mark mark, capture_mark tester)
{
    if (mark == MARK_NONE || tester == MARK_NONE) {
        return ORIGIN_UNKNOWN;
    }
    return mark == tester ? ORIGIN_TESTER : ORIGIN_BUS;
}

static void take_frame(interface *bus, const capture_event *event)
{
    log_check *check = bus->check;
    bus_frame frame = event->frame;
    frame.origin = origin_of(event->mark, check->options->tester);
    if (bus->monitor != NULL && bus->worded != (event->given != GIVEN_AS_BYTES)) {
        start_afresh(bus);
    }
    const bool judged = frame.origin != ORIGIN_TESTER;
    const olcb_node_id holder = judged ? roster_take(&bus->aliases, &frame) : 0;
    const olcb_node_id sender = judged && event->sender != 0 ? event->sender : holder;
    if (sender != 0 && sender == check->options->node) {
        check->seen.chosen_node_seen = true;
    }
    if (judged) {
        census_frame(bus->census, event, sender);
    }
    symptoms_take(bus->symptoms, event, sender);
    if (bus->monitor == NULL) {
        start_monitor(bus, event);
    }
    bus->now_us = frame.time_us;
    casebook_frame(check->cases, &frame, sender);
    monitor_frame(bus->monitor, &frame);
}

static bool on_event(const capture_event *event, void *context)
{
    interface *bus = interface_of(context, event->frame.segment);
    if (event->kind == CAPTURE_FRAME) {
        take_frame(bus, event);
        return true;
    }
    symptoms_take(bus->symptoms, event, 0);
    if (event->kind == CAPTURE_BREAK) {
        start_afresh(bus);
    } else if (bus->monitor != NULL && event->kind != CAPTURE_FOREIGN) {
        monitor_notify(bus->monitor,
                       event->kind == CAPTURE_GAP ? NOTICE_FRAMES_LOST : NOTICE_BUS_FAULT,
                       bus->now_us);
    }
    return true;
}

static gboolean pass_on_held(void *requirement_id, void *total, void *context)
{
    judge_log_evidence(context, requirement_id, *(const uint64_t *)total);
    return FALSE;
}

/* What held of others, or of nobody known, is no pass for a node that is not in the log. */
static void finish_interface(interface *bus)
{
    log_check *check = bus->check;
    stop_monitor(bus);
    if (check->options->node == 0 || check->seen.chosen_node_seen) {
        g_tree_foreach(bus->held, pass_on_held, bus->scenario);
    }
    casebook_report(check->cases, bus->index, bus->scenario->id, check->result);
    check->result->duration_us = MAX(check->result->duration_us, bus->now_us);
    const capture_summary *capture = &check->seen.capture;
    const char *name = capture->interface_count > 1 && capture->interfaces[bus->index][0] != '\0'
                           ? capture->interfaces[bus->index]
                           : NULL;
    census_report(bus->census, name, check->options->node, check->result);
    diagnose(bus->symptoms, capture->unit, name, check->result->diagnoses);
    census_free(bus->census);
    symptoms_free(bus->symptoms);
    g_tree_unref(bus->held);
    g_free(bus);
}

run_result *check_capture(const char *path, const check_options *options, GError **error)
{
    g_autoptr(suite) standard = suite_load_catalogue(error);
    if (standard == NULL) {
        return NULL;
    }
    char node[NODE_ID_TEXT_SIZE];
    g_autoptr(run_result) result = result_new("check");
    result->edition = options->edition;
    result->link = g_filename_display_name(text_file_name(path));
    result->node_id = options->node != 0 ? g_strdup(node_id_format(options->node, node)) : NULL;
    result->tolerance_by_hand = options->tolerance_us != TOLERANCE_OF_FORMAT;
    result->tolerance_us = result->tolerance_by_hand ? options->tolerance_us : 0;
    suite_fill_result(standard, result);

    log_check check = {.options = options,
                       .requirements = &standard->requirements,
                       .result = result,
                       .cases = casebook_new()};
    const capture_options reading = {options->times, on_event, &check, .look_ahead = true};
    const bool readable = capture_read(path, &reading, &check.seen.capture, error);
    for (size_t i = 0; i < CAPTURE_MAX_INTERFACES; i++) {
        g_clear_pointer(&check.interfaces[i], finish_interface);
    }
    casebook_free(check.cases);
    if (!readable) {
        return NULL;
    }
    observations_report(&check.seen, options, result);
    result_conclude(result);
    judge_log_nodes(result);
    return g_steal_pointer(&result);
}
