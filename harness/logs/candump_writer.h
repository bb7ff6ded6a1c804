/* Writes frames as `candump -L -x` does: T marks the tester's, R the others. */
#ifndef HARNESS_LOGS_CANDUMP_WRITER_H
#define HARNESS_LOGS_CANDUMP_WRITER_H

#include "harness/wire/bus_frame.h"

#include <glib.h>

typedef struct candump_writer candump_writer;

/* Appends "19490123#0102", or "123#R" for a remote frame. */
void candump_append_frame(GString *text, const olcb_frame *frame);

/* "-" is stdout. `epoch_us` is added to each frame's time. Segment N is written as canN. */
candump_writer *candump_writer_open(const char *path, int64_t epoch_us, GError **error);
void candump_writer_frame(candump_writer *writer, const bus_frame *frame);

/* Frees `writer`. ERROR_INPUT if any write failed. */
bool candump_writer_close(candump_writer *writer, GError **error);

#endif
