/* The FILE that libpcap reads. libpcap does not say on which of a pcapng file's interfaces a packet
 * came, so this hands it one block at a time and notes the interface of each. */
#ifndef HARNESS_LOGS_PCAP_STREAM_H
#define HARNESS_LOGS_PCAP_STREAM_H

#include "harness/logs/input.h"

#include <stdint.h>
#include <stdio.h>

enum { PCAPNG_SECTION = 0x0A0D0D0A, PCAPNG_BLOCK_START = 12 };

typedef struct {
    byte_input *input;
    uint32_t interface; /* of the packet that libpcap read last */
    bool untimed;       /* it was a Simple Packet Block */
    bool ended;
    bool in_blocks;
    bool big_endian;
    uint8_t start[PCAPNG_BLOCK_START];
    size_t start_length;
    size_t start_used;
    size_t block_left; /* after `start` */
} pcap_stream;

/* `stream` must outlive the FILE. */
FILE *pcap_stream_open(pcap_stream *stream, byte_input *input);

#endif
