/* Where every format's reader puts what it finds. It numbers the interfaces, puts the times in
 * order, keeps the summary and calls the client. */
#ifndef HARNESS_LOGS_SINK_H
#define HARNESS_LOGS_SINK_H

#include "harness/logs/capture.h"
#include "harness/logs/stamp.h"

typedef struct {
    const char *name;
    int64_t tolerance_us;
    bool host_clock; /* see capture_event */
} capture_format;

typedef enum { RECORD_FRAME, RECORD_ERROR_FRAME, RECORD_FOREIGN } record_kind;

typedef struct {
    record_kind kind;
    olcb_frame frame; /* an error frame's is laid out as in linux/can/error.h */
    time_stamp stamp;
    capture_mark mark;
    capture_detail given;
    olcb_node_id sender;
    bool ends_loan; /* from here on, an alias that stood in for another means something else */
    const char *interface; /* printable ASCII, not terminated */
    size_t interface_length;
} capture_record;

typedef struct {
    stamp_kind kind;
    int64_t origin_us;
    int64_t last_us;
    bool running;
    bool in_gap;
} interface_clock;

typedef struct {
    const capture_options *options;
    capture_summary *summary;
    const char *name; /* of the file */
    uint64_t place;   /* the line or packet; the reader sets it */
    GError *error;
    bool stopped; /* by an error or by the client */
    unsigned recent_interface;
    int64_t origin_us; /* the capture's first time, once `origin_kind` is set */
    stamp_kind origin_kind;
    int64_t sum_of_deltas_us;
    int64_t midnights_us;
    int64_t time_of_day_us;
    GArray *sample; /* capture_event: held back until they have shown the clock's step */
    bool step_known;
    int64_t step_us;
    interface_clock clocks[CAPTURE_MAX_INTERFACES];
} capture_sink;

void sink_record(capture_sink *sink, const capture_format *format, const capture_record *record);

/* `reason` is a constant. These are gaps: on the interface called `name`, or with NULL on all. */
void sink_loss(capture_sink *sink, const char *name, const char *reason);
void sink_unreadable(capture_sink *sink, const char *name, const char *reason);
void sink_elision(capture_sink *sink);

/* Counts a frame that is left out on purpose, and so is no gap. */
void sink_pass_over(capture_sink *sink, capture_tally *tally, const char *reason);

/* Hands over what is still held back. */
void sink_finish(capture_sink *sink);

/* Ends the reading with an error at the current place. */
void sink_refuse(capture_sink *sink, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
