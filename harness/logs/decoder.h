/* Turns a capture's events into the lines that `lccspec decode` prints. */
#ifndef HARNESS_LOGS_DECODER_H
#define HARNESS_LOGS_DECODER_H

#include "harness/logs/capture.h"

typedef struct capture_decoder capture_decoder;

/* With `raw`, each line also has the frame as candump writes it. */
capture_decoder *decoder_new(bool raw);
void decoder_free(capture_decoder *decoder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(capture_decoder, decoder_free)

/* One line, and a second if the frame completes a message. It holds until the next call. */
const GString *decoder_take(capture_decoder *decoder, const capture_event *event,
                            const char *interface);

#endif
