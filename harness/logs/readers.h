/* Each reads all of `input` into `sink`, unless the sink stops. */
#ifndef HARNESS_LOGS_READERS_H
#define HARNESS_LOGS_READERS_H

#include "harness/logs/input.h"
#include "harness/logs/sink.h"

void text_log_read(byte_input *input, capture_sink *sink);

bool pcap_log_recognise(const byte_input *input);
void pcap_log_read(byte_input *input, capture_sink *sink);

#endif
