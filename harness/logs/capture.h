/* Reads a capture of any format in docs/logs.md as a stream, in constant memory. */
#ifndef HARNESS_LOGS_CAPTURE_H
#define HARNESS_LOGS_CAPTURE_H

#include "harness/wire/bus_frame.h"

#include <glib.h>

enum { CAPTURE_MAX_INTERFACES = 64, CAPTURE_NAME_SIZE = 112, CAPTURE_MAX_LINE = 65536 };

/* The detail of the error frame that a lone adapter gets. */
#define CAPTURE_NO_ACKNOWLEDGEMENT "no acknowledgement"

/* What numbers such as "(000.200113)" mean. candump's -td and -tz look alike. */
typedef enum { TIMES_UNSTATED, TIMES_ELAPSED, TIMES_DELTA, TIMES_NONE } capture_times;

/* As seen by whoever made the capture. */
typedef enum { MARK_NONE, MARK_SENT, MARK_RECEIVED } capture_mark;

/* What the log gives of a frame. */
typedef enum {
    GIVEN_AS_BYTES,
    GIVEN_IN_WORDS,     /* it was rebuilt from words, which leave out its length and its flags */
    GIVEN_WITHOUT_ALIAS /* and its source alias, for which another stands in */
} capture_detail;

typedef enum {
    CAPTURE_FRAME,
    CAPTURE_FOREIGN,   /* a CAN FD or CAN XL frame */
    CAPTURE_BUS_FAULT, /* an error frame */
    CAPTURE_GAP,       /* frames may be missing here */
    CAPTURE_BREAK      /* the clock changes: what follows cannot be related to what came before */
} capture_event_kind;

typedef struct {
    capture_event_kind kind;
    /* Only `number` (the line or packet), `segment` and `time_us` hold unless it is a frame. Times
     * count from the start of the capture, and on one interface they never decrease. */
    bus_frame frame;
    capture_mark mark;
    capture_detail given;
    olcb_node_id sender;  /* where words name it; otherwise 0 */
    bool host_clock;      /* a program gave the time, and not a kernel or an adapter */
    bool timed;           /* otherwise the time stands still */
    int64_t tolerance_us; /* how far such a capture's times are usually off */
    const char *detail;   /* unless it is a frame */
} capture_event;

typedef struct {
    uint64_t count;
    uint64_t first;     /* the line or packet */
    const char *reason; /* of the first */
} capture_tally;

/* Kept up to date while reading. */
typedef struct {
    const char *format; /* "candump"; NULL until a frame is found */
    const char *unit;   /* "line" or "packet" */
    char interfaces[CAPTURE_MAX_INTERFACES][CAPTURE_NAME_SIZE]; /* printable ASCII; may be "" */
    unsigned interface_count;
    uint64_t frames;
    uint64_t timed_frames;
    uint64_t marked[MARK_RECEIVED + 1];
    capture_tally unreadable;
    capture_tally losses;
    capture_tally elisions;
    capture_tally commented;
    capture_tally repeats;
    capture_tally rebuilt;
    capture_tally bus_faults;
    capture_tally foreign;
    capture_tally breaks;
    int64_t clock_step_us; /* where the times show a coarser clock than is usual for the format */
    bool times_ambiguous;  /* they were left out, for want of a capture_times */
    bool interrupted;
} capture_summary;

typedef struct {
    capture_times times;
    bool (*on_event)(const capture_event *event, void *context); /* false stops the reading */
    void *context;
    bool look_ahead; /* events may come late, so that later ones can correct tolerance and marks */
} capture_options;

/* "-" is stdin. ERROR_INPUT if it cannot be read, exceeds a limit or holds no frames. */
bool capture_read(const char *path, const capture_options *options, capture_summary *summary,
                  GError **error);

/* Adds to `notes` a sentence (char *) for each kind of thing that was not a plain frame. */
void capture_add_notes(const capture_summary *summary, GPtrArray *notes);

/* True if so much of the log went unread that it cannot vouch for a node. */
bool capture_has_many_unread(const capture_summary *summary);

/* `text` is the value of --times, or NULL. */
bool capture_times_parse(const char *text, capture_times *times, GError **error);

// clang-format off
#define CAPTURE_TIMES_OPTION(text) \
    {"times", 0, 0, G_OPTION_ARG_STRING, &(text), \
     "The capture's times are 'elapsed' (candump -tz), 'delta' (-td) or to be ignored ('none')", \
     "KIND"}
// clang-format on

#endif
