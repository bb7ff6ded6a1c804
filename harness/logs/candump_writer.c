#include "harness/logs/candump_writer.h"

#include "harness/wire/words.h"
#include "reports/error.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

struct candump_writer {
    FILE *file;
    char *path;
    GString *frame_text;
    int64_t epoch_us;
    int failure; /* errno of the first write that failed */
};

void candump_append_frame(GString *text, const olcb_frame *frame)
{
    append_hex(text, frame->id, (frame->flags & OLCB_FRAME_STANDARD) != 0 ? 3 : 8);
    g_string_append_c(text, '#');
    if ((frame->flags & OLCB_FRAME_REMOTE) != 0) {
        g_string_append_c(text, 'R');
        append_hex(text, frame->length, frame->length > 0 ? 1 : 0);
    } else {
        append_bytes(text, frame->data, frame->length, '\0');
    }
}

static void refuse(const char *path, int failure, GError **error)
{
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "cannot write %s: %s", path,
                g_strerror(failure));
}

candump_writer *candump_writer_open(const char *path, int64_t epoch_us, GError **error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "we");
    if (file == NULL) {
        refuse(path, errno, error);
        return NULL;
    }
    candump_writer *writer = g_new(candump_writer, 1);
    *writer = (candump_writer){.file = file,
                               .path = g_strdup(file == stdout ? "standard output" : path),
                               .frame_text = g_string_new(NULL),
                               .epoch_us = epoch_us};
    return writer;
}

void candump_writer_frame(candump_writer *writer, const bus_frame *frame)
{
    const int64_t time_us = MAX(writer->epoch_us + frame->time_us, 0);
    g_string_truncate(writer->frame_text, 0);
    candump_append_frame(writer->frame_text, &frame->frame);
    const int written =
        fprintf(writer->file, "(%010" PRId64 ".%06" PRId64 ") can%u %s %c\n", time_us / SECONDS(1),
                time_us % SECONDS(1), frame->segment, writer->frame_text->str,
                frame->origin == ORIGIN_TESTER ? 'T' : 'R');
    if (written < 0 && writer->failure == 0) {
        writer->failure = errno;
    }
}

bool candump_writer_close(candump_writer *writer, GError **error)
{
    const int closed = writer->file == stdout ? fflush(stdout) : fclose(writer->file);
    const int failure = writer->failure == 0 && closed != 0 ? errno : writer->failure;
    if (failure != 0) {
        refuse(writer->path, failure, error);
    }
    g_string_free(writer->frame_text, TRUE);
    g_free(writer->path);
    g_free(writer);
    return failure == 0;
}
