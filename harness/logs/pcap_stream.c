#include "harness/logs/pcap_stream.h"

#include <glib.h>
#include <olcb/frame.h>
#include <string.h>

enum { OBSOLETE_PACKET = 2, SIMPLE_PACKET = 3, ENHANCED_PACKET = 6, BYTE_ORDER_MAGIC = 0x1A2B3C4D };

static uint32_t field(const pcap_stream *stream, size_t offset, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | stream->start[offset + (stream->big_endian ? i : size - 1 - i)];
    }
    return value;
}

static void start_block(pcap_stream *stream)
{
    size_t count = 1;
    stream->start_used = stream->start_length = 0;
    while (count > 0 && stream->start_length < PCAPNG_BLOCK_START) {
        count = input_read(stream->input, (char *)stream->start + stream->start_length,
                           PCAPNG_BLOCK_START - stream->start_length);
        stream->start_length += count;
    }
    const uint32_t type = field(stream, 0, 4);
    if (type == PCAPNG_SECTION) {
        stream->big_endian = olcb_get_bytes(stream->start + 8, 4) == BYTE_ORDER_MAGIC;
    }
    stream->untimed = type == SIMPLE_PACKET;
    stream->interface = field(stream, 8,
                              type == ENHANCED_PACKET   ? 4
                              : type == OBSOLETE_PACKET ? 2
                                                        : 0);
    stream->block_left = MAX(field(stream, 4, 4), PCAPNG_BLOCK_START) - PCAPNG_BLOCK_START;
}

static size_t read_block(pcap_stream *stream, char *buffer, size_t size)
{
    if (stream->start_used == stream->start_length && stream->block_left == 0) {
        start_block(stream);
    }
    size_t count = MIN(size, stream->start_length - stream->start_used);
    if (count > 0 || stream->start_length < PCAPNG_BLOCK_START) {
        memcpy(buffer, stream->start + stream->start_used, count);
        stream->start_used += count;
    } else {
        count = input_read(stream->input, buffer, MIN(size, stream->block_left));
        stream->block_left -= count;
    }
    return count;
}

static ssize_t read_stream(void *cookie, char *buffer, size_t size)
{
    pcap_stream *stream = cookie;
    const size_t count = stream->in_blocks ? read_block(stream, buffer, size)
                                           : input_read(stream->input, buffer, size);
    stream->ended = count == 0;
    return (ssize_t)count;
}

FILE *pcap_stream_open(pcap_stream *stream, byte_input *input)
{
    const uint64_t magic = olcb_get_bytes((const uint8_t *)input->head, sizeof(uint32_t));
    *stream = (pcap_stream){.input = input, .in_blocks = magic == PCAPNG_SECTION};
    return fopencookie(stream, "r", (cookie_io_functions_t){.read = read_stream});
}
