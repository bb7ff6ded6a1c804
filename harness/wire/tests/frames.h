#ifndef HARNESS_WIRE_TESTS_FRAMES_H
#define HARNESS_WIRE_TESTS_FRAMES_H

#include "harness/wire/bus_frame.h"
#include "harness/wire/gridconnect.h"

#include "test_main.h"

#include <string.h>

static inline bus_frame heard(const char *gridconnect)
{
    bus_frame bus = {.origin = ORIGIN_BUS};
    CU_ASSERT_PTR_NULL(gridconnect_parse(gridconnect, strlen(gridconnect), &bus.frame));
    return bus;
}

#endif
