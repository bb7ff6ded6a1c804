/* Assertions on what a link delivers, with frames as GridConnect text. */
#ifndef HARNESS_SIM_TESTS_LINK_CHECKS_H
#define HARNESS_SIM_TESTS_LINK_CHECKS_H

#include "harness/link/link.h"
#include "harness/wire/gridconnect.h"
#include "test_main.h"

#include <stdio.h>
#include <string.h>

static inline olcb_frame frame_of(const char *text)
{
    olcb_frame frame = {0};
    CU_ASSERT_PTR_NULL(gridconnect_parse(text, strlen(text), &frame));
    return frame;
}

static inline void send_text(bus_link *link, const char *text)
{
    const olcb_frame frame = frame_of(text);
    link_send(link, 0, &frame);
}

/* The next frame must match the glob `pattern`. Returns its time. */
static inline int64_t expect_frame(bus_link *link, frame_origin origin, const char *pattern)
{
    link_event event = {0};
    char text[GRIDCONNECT_SIZE] = "no frame";
    if (link_receive(link, link_now(link) + SECONDS(5), &event) == LINK_FRAME) {
        gridconnect_format(&event.frame.frame, text);
    }
    if (!g_pattern_match_simple(pattern, text) || event.frame.origin != origin) {
        fprintf(stderr, "expected %s, got %s\n", pattern, text);
        CU_FAIL("another frame");
    }
    return event.frame.time_us;
}

static inline void expect_silence(bus_link *link, int64_t duration_us)
{
    link_event event;
    const int64_t deadline_us = link_now(link) + duration_us;
    CU_ASSERT_EQUAL(link_receive(link, deadline_us, &event), LINK_TIMEOUT);
    CU_ASSERT_EQUAL(link_now(link), deadline_us);
}

#endif
