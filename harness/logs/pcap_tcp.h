/* GridConnect in captured TCP. A hub's every connection sees the whole bus, so each counts as an
 * interface; what goes to the server is marked as sent. */
#ifndef HARNESS_LOGS_PCAP_TCP_H
#define HARNESS_LOGS_PCAP_TCP_H

#include "harness/logs/sink.h"

typedef struct tcp_reader tcp_reader;

tcp_reader *tcp_reader_new(capture_sink *sink);
void tcp_reader_free(tcp_reader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(tcp_reader, tcp_reader_free)

/* Takes what was captured of an IPv4 or IPv6 packet. */
void tcp_reader_packet(tcp_reader *reader, const uint8_t *packet, size_t length, time_stamp stamp);

#endif
