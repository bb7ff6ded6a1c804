/* The bytes of a file or a pipe, with a look at the first few. */
#ifndef HARNESS_LOGS_INPUT_H
#define HARNESS_LOGS_INPUT_H

#include <stdbool.h>
#include <stddef.h>

enum { INPUT_HEAD_BYTES = 8 };

typedef struct {
    int descriptor;
    int failure; /* errno; reading ends there */
    bool interrupted;
    char head[INPUT_HEAD_BYTES];
    size_t head_length;
    size_t head_used;
} byte_input;

/* "-" is stdin. Fills `head`, which is still to be read. Check `failure`, and always close. */
void input_open(byte_input *input, const char *path);
void input_close(byte_input *input);

/* Waits for at least one byte. Returns 0 at the end, on failure and on SIGINT. */
size_t input_read(byte_input *input, char *buffer, size_t size);

#endif
