/* A frame as links deliver it and logs hold it. */
#ifndef HARNESS_WIRE_BUS_FRAME_H
#define HARNESS_WIRE_BUS_FRAME_H

#include <olcb/frame.h>

#define MILLISECONDS(count) (1000 * (int64_t)(count))
#define SECONDS(count) (1000000 * (int64_t)(count))
#define TIME_NEVER INT64_MAX

#define RESERVATION_WAIT_US MILLISECONDS(200) /* FT 6.2.1 */
#define REPLY_LIMIT_US MILLISECONDS(750)      /* MN 3.7 */
#define NODE_ID_MASK UINT64_C(0xFFFFFFFFFFFF)

enum { MAX_SEGMENTS = 2, ALIAS_COUNT = OLCB_ALIAS_MASK + 1 };

typedef enum {
    ORIGIN_UNKNOWN, /* a log that does not say */
    ORIGIN_TESTER,  /* sent by this end of the link */
    ORIGIN_BUS      /* sent by the device, or by any other node */
} frame_origin;

typedef struct {
    olcb_frame frame;
    int64_t time_us;  /* when its transmission ended */
    int64_t slack_us; /* it may have arrived this much earlier, because the host read it late */
    uint64_t number;  /* names it in findings: its line in a log, or its place in a run */
    frame_origin origin;
    uint8_t segment; /* 1 on a gateway's second link; in a log, the interface */
} bus_frame;

#endif
