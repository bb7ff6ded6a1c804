#include "harness/logs/input.h"

#include "harness/link/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* A signal that comes just before poll() is noticed this much later. */
enum { INTERRUPT_CHECK_MS = 200 };

static size_t read_descriptor(byte_input *input, char *buffer, size_t size)
{
    while (input->failure == 0) {
        if (interrupt_requested()) {
            input->interrupted = true;
            break;
        }
        struct pollfd waiting = {.fd = input->descriptor, .events = POLLIN};
        if (poll(&waiting, 1, INTERRUPT_CHECK_MS) <= 0) {
            continue;
        }
        const ssize_t count = read(input->descriptor, buffer, size);
        if (count >= 0) {
            return (size_t)count;
        }
        input->failure = errno == EINTR || errno == EAGAIN ? 0 : errno;
    }
    return 0;
}

void input_open(byte_input *input, const char *path)
{
    const int descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                  : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    *input = (byte_input){.descriptor = descriptor, .failure = descriptor < 0 ? errno : 0};
    size_t count = 1;
    while (count > 0 && input->head_length < INPUT_HEAD_BYTES) {
        count = read_descriptor(input, input->head + input->head_length,
                                INPUT_HEAD_BYTES - input->head_length);
        input->head_length += count;
    }
}

void input_close(byte_input *input)
{
    if (input->descriptor >= 0) {
        close(input->descriptor);
    }
}

size_t input_read(byte_input *input, char *buffer, size_t size)
{
    const size_t count = MIN(size, input->head_length - input->head_used);
    if (count == 0) {
        return input->head_length < INPUT_HEAD_BYTES ? 0 : read_descriptor(input, buffer, size);
    }
    memcpy(buffer, input->head + input->head_used, count);
    input->head_used += count;
    return count;
}
