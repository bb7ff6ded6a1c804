#include "harness/wire/wire_time.h"

/* CRC delimiter, ACK slot and delimiter, end of frame, intermission. */
enum { UNSTUFFED_TAIL_BITS = 1 + 2 + 7 + 3, CRC15_POLYNOMIAL = 0x4599 };

typedef struct {
    unsigned bits;
    unsigned run;
    unsigned level;
    unsigned crc;
} bit_counter;

static void put(bit_counter *counter, uint32_t value, unsigned width)
{
    while (width-- > 0) {
        const unsigned bit = (value >> width) & 1U;
        const unsigned feedback = bit ^ (counter->crc >> 14);
        counter->crc = ((counter->crc << 1) & 0x7FFFU) ^ (feedback * CRC15_POLYNOMIAL);
        counter->run = bit == counter->level ? counter->run + 1 : 1;
        counter->level = bit;
        counter->bits++;
        if (counter->run == 5) {
            counter->bits++;
            counter->level ^= 1U;
            counter->run = 1;
        }
    }
}

int64_t wire_time_us(const olcb_frame *frame)
{
    const bool remote = (frame->flags & OLCB_FRAME_REMOTE) != 0;
    bit_counter counter = {.level = 1};
    put(&counter, 0, 1);
    if ((frame->flags & OLCB_FRAME_STANDARD) != 0) {
        put(&counter, frame->id, 11);
    } else {
        put(&counter, frame->id >> 18, 11);
        put(&counter, 3, 2);
        put(&counter, frame->id, 18);
    }
    put(&counter, remote ? 4 : 0, 3);
    put(&counter, frame->length, 4);
    for (unsigned i = 0; !remote && i < frame->length; i++) {
        put(&counter, frame->data[i], 8);
    }
    put(&counter, counter.crc, 15);
    return (int64_t)(counter.bits + UNSTUFFED_TAIL_BITS) * BIT_TIME_US;
}
