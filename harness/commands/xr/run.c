#include "harness/commands/xr/run.h"

#include "harness/commands/xr/lanes.h"
#include "harness/commands/xr/value_text.h"
#include "harness/sim/bits/message_text.h"
#include "harness/sim/bits/vcd.h"
#include "reports/inert.h"

#include <inttypes.h>
#include <string.h>

/* More than any one fault asks for. A frame that nobody acknowledges is retried for ever. */
enum { MOST_ERRORS = 100 };
enum { PAUSE_BITS = 32 };

typedef struct {
    const xr_example *example;
    bit_bus *bus;
    xr_player *player;
    xr_lanes *lanes;
    vcd_recorder *vcd;
    GString *text;
    GString *log;
    unsigned held;
    unsigned failed;
} example_run;

static void on_bit(void *context, can_level level)
{
    example_run *run = context;
    xr_lanes_add_bit(run->lanes, level);
    if (run->vcd != NULL) {
        const int64_t now_ns = bit_bus_now_ns(run->bus);
        vcd_set(run->vcd, now_ns, 0, level);
        for (unsigned i = 0; i < run->example->node_count; i++) {
            vcd_set(run->vcd, now_ns, i + 1, xr_player_controller(run->player, i)->output);
        }
    }
}

static vcd_recorder *new_recorder(const xr_example *example)
{
    vcd_recorder *vcd = vcd_new();
    vcd_add_signal(vcd, "bus");
    for (size_t i = 0; i < example->node_count; i++) {
        g_autofree char *name = g_strconcat(example->nodes[i].name, "_tx", NULL);
        vcd_add_signal(vcd, g_strdelimit(name, "-", '_'));
    }
    return vcd;
}

/* False if the errors do not stop. */
static bool run_until_quiet(example_run *run)
{
    while (!bit_bus_is_quiet(run->bus)) {
        bit_bus_step(run->bus);
        if (xr_player_outcome(run->player)->errors > MOST_ERRORS) {
            return false;
        }
    }
    for (int i = 0; i < PAUSE_BITS; i++) {
        bit_bus_step(run->bus);
    }
    return true;
}

static void show_frames(example_run *run, const xr_outcome *outcome)
{
    for (guint i = 0; i < outcome->frames->len; i++) {
        const xr_frame *frame = &g_array_index(outcome->frames, xr_frame, i);
        g_autofree char *text = message_to_text(&frame->message);
        const int64_t time_us = frame->end_ns / 1000;
        put_text(run->text, "  frame %s\n", text);
        if (run->log != NULL) {
            g_string_append_printf(run->log, "(%010" PRId64 ".%06" PRId64 ") can0 %s\n",
                                   time_us / G_USEC_PER_SEC, time_us % G_USEC_PER_SEC, text);
        }
    }
    if (outcome->errors > 0) {
        put_text(run->text, "  attempts lost to errors: %u\n", outcome->errors);
    }
    if (outcome->replies > 0) {
        const double bit_us = 1e6 / run->example->bit_rate;
        put_text(run->text,
                 "  bus time: %u bits, %.1f us; with a frame for each reply (%u): ", outcome->bits,
                 outcome->bits * bit_us, outcome->replies);
        put_text(run->text, "%u bits, %.1f us\n", outcome->separate_bits,
                 outcome->separate_bits * bit_us);
    }
}

/* One line for each different reading, with the nodes that have it. */
static void show_readings(example_run *run, size_t slot)
{
    const xr_example *example = run->example;
    bool shown[XR_MAX_NODES] = {false};
    for (size_t i = 0; i < example->node_count; i++) {
        const char *reading = xr_player_readings(run->player, i, slot);
        if (shown[i] || strcmp(reading, XR_NOTHING) == 0) {
            continue;
        }
        put_text(run->text, "  %s = %s", example->slots[slot].name, reading);
        for (size_t k = i; k < example->node_count; k++) {
            if (strcmp(xr_player_readings(run->player, k, slot), reading) == 0) {
                put_text(run->text, "%s%s", k == i ? "  read by " : ", ", example->nodes[k].name);
                shown[k] = true;
            }
        }
        put_text(run->text, "\n");
    }
}

static void begin_failure(example_run *run, const yaml_node *place)
{
    run->failed++;
    put_text(run->text, "  FAIL %s:%u:%u: ", yaml_name(place->file), place->line, place->column);
}

static void judge(example_run *run, const xr_expectation *expectation)
{
    static const char *const subjects[] = {"frames", "errors", "bits", "separate-bits"};
    g_autofree char *fact = xr_player_fact(run->player, expectation);
    if (strcmp(fact, expectation->text) == 0) {
        run->held++;
        return;
    }
    begin_failure(run, expectation->place);
    if (expectation->fact == XR_FACT_READS) {
        put_text(run->text, "%s, as %s reads it", run->example->slots[expectation->slot].name,
                 run->example->nodes[expectation->node].name);
    } else {
        put_text(run->text, "%s", subjects[expectation->fact]);
    }
    put_text(run->text, ": expected %s; got %s\n", expectation->text, fact);
}

static bool play_round(example_run *run, unsigned index)
{
    const xr_round *round = &run->example->rounds[index];
    put_text(run->text, "\nRound %u%s%s\n", index + 1, round->title != NULL ? ": " : "",
             round->title != NULL ? round->title : "");
    xr_player_start_round(run->player, index);
    const bool ended = run_until_quiet(run);
    show_frames(run, xr_player_outcome(run->player));
    if (!ended) {
        begin_failure(run, round->place);
        put_text(run->text, "the errors do not stop; is any node left to acknowledge the frame?\n");
        return false;
    }
    for (size_t slot = 0; slot < run->example->slot_count; slot++) {
        show_readings(run, slot);
    }
    if (bit_bus_fault_count(run->bus) > 0) {
        begin_failure(run, yaml_get(round->place, "faults"));
        put_text(run->text, "the bit of a fault did not come, or not that many times\n");
        bit_bus_clear_faults(run->bus);
    }
    for (guint i = 0; i < round->expectations->len; i++) {
        judge(run, &g_array_index(round->expectations, xr_expectation, i));
    }
    return true;
}

bool xr_run(const xr_example *example, FILE *terminal, GString *vcd, GString *log)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(bit_bus) bus = bit_bus_new(example->bit_rate, example->data_bit_rate);
    g_autoptr(xr_player) player = xr_player_new(example, bus);
    g_autoptr(xr_lanes) lanes = xr_lanes_new(example, player, text);
    g_autoptr(vcd_recorder) recorder = vcd != NULL ? new_recorder(example) : NULL;
    example_run run = {example, bus, player, lanes, recorder, text, log, 0, 0};
    bit_bus_watch(bus, on_bit, &run);
    put_text(text, "%s\n%u bit/s; 0 is dominant, [0] and [1] are stuff bits, . is not driven\n",
             example->title, example->bit_rate);
    bool going = run_until_quiet(&run);
    for (unsigned i = 0; going && i < example->round_count; i++) {
        going = play_round(&run, i);
        fputs(text->str, terminal);
        g_string_truncate(text, 0);
    }
    fprintf(terminal, "\n%s: %u held, %u failed\n",
            run.failed > 0 ? "FAIL"
            : run.held > 0 ? "PASS"
                           : "No expectations",
            run.held, run.failed);
    if (recorder != NULL) {
        vcd_append(recorder, bit_bus_now_ns(bus), vcd);
    }
    return run.failed == 0;
}
