#include "harness/logs/clock_steps.h"

/* A longer difference is taken for a pause on the bus, and not for one step of the clock. */
#define LONGEST_STEP_US MILLISECONDS(64)
/* For a clock that stands still during bursts and shows no step: three ticks of Windows. */
#define UNSEEN_STEP_US MILLISECONDS(47)

enum { FEWEST_DIFFERENCES = 3, OUTLIERS_ONE_IN = 10 };

typedef struct {
    GArray *short_us;   /* int64_t: the differences that may be one step */
    int64_t divisor_us; /* of all differences */
    size_t differences;
    size_t ties; /* frames on two lines with the same time */
    bool host_clock;
} clock_sample;

static int64_t common_divisor(int64_t a, int64_t b)
{
    while (b != 0) {
        const int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static void take_sample(const capture_event *events, size_t count, clock_sample *sample)
{
    const bus_frame *last[CAPTURE_MAX_INTERFACES] = {0};
    for (const capture_event *event = events; event < events + count; event++) {
        if (event->kind != CAPTURE_FRAME || !event->timed) {
            continue;
        }
        const bus_frame *frame = &event->frame;
        const bus_frame *before = last[frame->segment];
        last[frame->segment] = frame;
        sample->host_clock = sample->host_clock || event->host_clock;
        if (before == NULL || frame->slack_us > 0) {
            continue;
        }
        const int64_t difference_us = frame->time_us - before->time_us;
        sample->ties += difference_us == 0 && frame->number != before->number;
        sample->differences += difference_us > 0;
        sample->divisor_us = common_divisor(sample->divisor_us, difference_us);
        if (difference_us > 0 && difference_us <= LONGEST_STEP_US) {
            g_array_append_val(sample->short_us, difference_us);
        }
    }
}

static int by_size(gconstpointer one, gconstpointer other)
{
    const int64_t a = *(const int64_t *)one, b = *(const int64_t *)other;
    return (a > b) - (a < b);
}

/* A timer jitters, so this is the longest of the differences that lie near the shortest. */
static int64_t usual_step_us(GArray *short_us)
{
    g_array_sort(short_us, by_size);
    const int64_t *sorted = (const int64_t *)(void *)short_us->data;
    guint index = short_us->len / OUTLIERS_ONE_IN;
    const int64_t limit_us = sorted[index] * 8 / 5;
    while (index + 1 < short_us->len && sorted[index + 1] <= limit_us) {
        index++;
    }
    return sorted[index];
}

/* Two times that are cut to an exact step are off by less than that step. */
static int64_t less_than(int64_t step_us)
{
    return MAX(step_us - MILLISECONDS(1), 0);
}

int64_t clock_step_us(const capture_event *events, size_t count)
{
    g_autoptr(GArray) short_us = g_array_new(FALSE, FALSE, sizeof(int64_t));
    clock_sample sample = {.short_us = short_us};
    take_sample(events, count, &sample);
    const int64_t divisor_us = sample.divisor_us;
    /* A kernel's or an adapter's clock is believed, unless every time lies on one grid. So is a
     * clock that tells all frames apart. */
    if (!sample.host_clock || sample.ties == 0) {
        const bool on_grid =
            sample.differences >= FEWEST_DIFFERENCES && (sample.host_clock || sample.ties > 0);
        return on_grid ? less_than(MIN(divisor_us, UNSEEN_STEP_US)) : 0;
    }
    if (short_us->len > 0) {
        const int64_t step_us = usual_step_us(short_us);
        return step_us > 0 && step_us == divisor_us && RESERVATION_WAIT_US % step_us == 0
                   ? less_than(step_us)
                   : step_us;
    }
    if (divisor_us % MILLISECONDS(100) == 0) {
        return less_than(divisor_us % SECONDS(1) == 0 ? SECONDS(1) : MILLISECONDS(100));
    }
    return UNSEEN_STEP_US;
}
