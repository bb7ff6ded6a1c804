/* Any timed frames and notices into the monitor, the casebook and frame_describe(). */
#include "harness/commands/check/casebook.h"
#include "harness/logs/fuzz/fuzzing.h"
#include "harness/protocols/protocols.h"
#include "harness/wire/describe.h"

#include <string.h>

/* A step is: delay, origin and flags, a header in four bytes, length, data. */
enum { STEP_BYTES = 15 };

#define FIRST_NODE UINT64_C(0x050101012260)

typedef struct {
    casebook *cases;
    olcb_node_id judged;
} watch;

static void on_finding(const monitor_finding *finding, void *context)
{
    const watch *state = context;
    g_assert_true(finding->kind <= FINDING_LIMITS_TOO_WIDE);
    g_assert_true(finding->requirement != NULL && finding->message != NULL);
    g_assert_true(finding->frame == NULL || finding->frame->origin != ORIGIN_TESTER);
    if (state->judged != 0 && finding->node != 0 && finding->node != state->judged) {
        g_error("%s is about another node: %s", finding->requirement, finding->message);
    }
    casebook_finding(state->cases, 0, finding,
                     finding->kind == FINDING_BROKEN ? VERDICT_FAIL : VERDICT_WARN);
}

static void on_held(const char *requirement, uint64_t times, void *context)
{
    (void)context;
    g_assert_true(requirement != NULL);
    (void)times;
}

/* Most frames are drawn from few aliases, nodes and types, so that they bear on each other. */
static void make_likely(const uint8_t *step, olcb_frame *frame)
{
    static const struct {
        uint32_t header;
        uint8_t length;
    } kinds[] = {{0x17050, 0}, {0x16101, 0}, {0x15012, 0}, {0x14260, 0}, {0x10700, 0},
                 {0x10701, 6}, {0x10702, 0}, {0x10703, 6}, {0x19100, 6}, {0x19170, 6},
                 {0x19490, 0}, {0x19488, 2}, {0x19828, 2}, {0x19668, 5}, {0x19068, 6},
                 {0x19048, 2}, {0x195B4, 8}, {0x19DE8, 2}, {0x19A08, 8}, {0x1A001, 7},
                 {0x1B001, 8}, {0x1D001, 3}, {0x19A28, 3}, {0x19970, 0}};
    const size_t kind = step[3] % G_N_ELEMENTS(kinds);
    const uint32_t node = step[4] & 1U;
    frame->id = kinds[kind].header << 12 | (step[5] & 3U);
    frame->id |= kinds[kind].header == 0x14260 ? node << 12 : 0;
    frame->length = step[6] < 0xE0 ? kinds[kind].length : frame->length;
    if ((olcb_frame_mti(frame) & OLCB_MTI_ADDRESS_PRESENT) != 0) {
        frame->data[0] &= 0x30U;
        frame->data[1] &= 3U;
    } else if (frame->length == OLCB_NODE_ID_BYTES) {
        olcb_put_bytes(frame->data, OLCB_NODE_ID_BYTES, FIRST_NODE + node);
    }
}

static olcb_frame frame_of(const uint8_t *step)
{
    olcb_frame frame = {.id = (uint32_t)olcb_get_bytes(step + 2, 4) & 0x1FFFFFFFU,
                        .length = step[6] % (OLCB_FRAME_BYTES + 1)};
    memcpy(frame.data, step + 7, sizeof frame.data);
    if (step[2] >= 0x20) {
        make_likely(step, &frame);
    } else if (step[1] >= 0xC0) {
        frame.flags = (step[1] >> 4) & 3U;
        frame.id &= (frame.flags & OLCB_FRAME_STANDARD) != 0 ? 0x7FFU : UINT32_MAX;
    }
    return frame;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0) {
        return 0;
    }
    watch state = {casebook_new(), (data[0] & 1U) != 0 ? FIRST_NODE : 0};
    const monitor_options options = {.protocols = all_protocols,
                                     .node = state.judged,
                                     .tolerance_us = (data[0] & 2U) != 0 ? MILLISECONDS(5) : 0,
                                     .edition = (data[0] & 4U) != 0 ? 2021 : 2024,
                                     .untimed = (data[0] & 8U) != 0,
                                     .error_free = (data[0] & 16U) != 0,
                                     .scripted = (data[0] & 32U) != 0,
                                     .on_finding = on_finding,
                                     .context = &state};
    g_autoptr(bus_monitor) monitor = monitor_new(&options);
    g_autoptr(GString) text = g_string_new(NULL);
    bus_frame frame = {0};
    for (const uint8_t *step = data + 1; data + size - step >= STEP_BYTES; step += STEP_BYTES) {
        frame.time_us += options.untimed ? 0 : step[0] * step[0] * 16;
        if (step[2] == 0xFF) {
            monitor_notify(monitor, (monitor_notice)(step[3] % (NOTICE_BUS_FAULT + 1)),
                           frame.time_us);
            continue;
        }
        frame.number++;
        frame.origin = (frame_origin)(step[1] % (ORIGIN_BUS + 1));
        frame.frame = frame_of(step);
        frame_describe(&frame.frame, g_string_truncate(text, 0));
        assert_inert(text);
        casebook_frame(state.cases, &frame, 0);
        monitor_frame(monitor, &frame);
    }
    monitor_finish(monitor, MAX(frame.time_us, monitor_owed_until(monitor)));
    monitor_take_evidence(monitor, on_held, NULL);
    g_autoptr(run_result) result = result_new("check");
    casebook_report(state.cases, 0, "log", result);
    casebook_free(state.cases);
    return 0;
}
