/* Frames as GridConnect text, ":X19490AAAN0501;", on the UART at 500,000 baud, 8N1. */
#include "port.h"

#include <avr/interrupt.h>

#define BAUD 500000
#include <util/setbaud.h>

enum { RING_BYTES = 128, LONGEST_LINE = sizeof ":X12345678N1122334455667788;\n" };

/* Stands in the ring for bytes that were lost, and spoils the frame that they were part of. */
#define GAP '?'

static volatile uint8_t ring[RING_BYTES];
static volatile uint8_t ring_in, ring_out;
volatile uint8_t port_overruns;

static volatile char line[LONGEST_LINE];
static volatile uint8_t line_length, line_sent;
static volatile bool has_left;

void port_start(void)
{
    UCSR0A = USE_2X ? _BV(U2X0) : 0;
    UBRR0 = UBRR_VALUE;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
}

ISR(USART_RX_vect)
{
    const bool damaged = (UCSR0A & (_BV(FE0) | _BV(DOR0))) != 0;
    const uint8_t byte = UDR0;
    const uint8_t next = (uint8_t)(ring_in + 1) % RING_BYTES;
    if (next == ring_out) {
        ring[(uint8_t)(ring_in - 1) % RING_BYTES] = GAP;
        port_overruns++;
    } else {
        ring[ring_in] = damaged ? GAP : byte;
        ring_in = next;
    }
}

/* After the last byte, wait for the shift register to empty. It may have done so within the line
 * too, so its flag is cleared first. */
ISR(USART_UDRE_vect)
{
    UDR0 = (uint8_t)line[line_sent++];
    if (line_sent == line_length) {
        UCSR0A = (UCSR0A & _BV(U2X0)) | _BV(TXC0);
        UCSR0B = (UCSR0B & ~_BV(UDRIE0)) | _BV(TXCIE0);
    }
}

ISR(USART_TX_vect)
{
    UCSR0B &= (uint8_t)~_BV(TXCIE0);
    has_left = true;
}

static void put_hex(uint8_t byte)
{
    static const char digits[] = "0123456789ABCDEF";
    line[line_length++] = digits[byte >> 4];
    line[line_length++] = digits[byte & 0xF];
}

void port_send(const olcb_frame *frame)
{
    line_length = line_sent = 0;
    line[line_length++] = ':';
    line[line_length++] = 'X';
    for (int shift = 24; shift >= 0; shift -= 8) {
        put_hex((uint8_t)(frame->id >> shift));
    }
    line[line_length++] = 'N';
    for (uint8_t i = 0; i < frame->length; i++) {
        put_hex(frame->data[i]);
    }
    line[line_length++] = ';';
    line[line_length++] = '\n';
    UCSR0B |= _BV(UDRIE0);
}

bool port_sent(void)
{
    if (!has_left) {
        return false;
    }
    has_left = false;
    return true;
}

bool port_has_news(void)
{
    return has_left || ring_in != ring_out;
}

/* The value of a hexadecimal digit, or -1. */
static int digit_value(uint8_t byte)
{
    if (byte >= '0' && byte <= '9') {
        return byte - '0';
    }
    if (byte >= 'A' && byte <= 'F') {
        return byte - 'A' + 10;
    }
    return byte >= 'a' && byte <= 'f' ? byte - 'a' + 10 : -1;
}

static struct {
    enum { BETWEEN_FRAMES, AT_KIND, IN_HEADER, IN_DATA } place;
    uint8_t digits; /* of the header or the data, so far */
    olcb_frame frame;
} reader;

/* True if the byte ends a frame. Text that is no frame is skipped up to the next colon. */
static bool read_byte(uint8_t byte)
{
    olcb_frame *frame = &reader.frame;
    const int value = digit_value(byte);
    if (byte == ':') {
        reader.place = AT_KIND;
    } else if (reader.place == AT_KIND && (byte == 'X' || byte == 'S')) {
        *frame = (olcb_frame){.flags = byte == 'S' ? OLCB_FRAME_STANDARD : 0};
        reader.place = IN_HEADER;
        reader.digits = 0;
    } else if (reader.place == IN_HEADER && value >= 0 && reader.digits < 8) {
        frame->id = frame->id << 4 | (uint8_t)value;
        reader.digits++;
    } else if (reader.place == IN_HEADER && (byte == 'N' || byte == 'R')) {
        frame->flags |= byte == 'R' ? OLCB_FRAME_REMOTE : 0;
        reader.place = IN_DATA;
        reader.digits = 0;
    } else if (reader.place == IN_DATA && value >= 0 && reader.digits < 2 * OLCB_FRAME_BYTES) {
        uint8_t *data = &frame->data[reader.digits++ / 2];
        *data = (uint8_t)(*data << 4 | value);
    } else {
        const bool ends = reader.place == IN_DATA && byte == ';' && reader.digits % 2 == 0;
        frame->length = reader.digits / 2;
        reader.place = BETWEEN_FRAMES;
        return ends;
    }
    return false;
}

bool port_receive(olcb_frame *frame)
{
    while (ring_out != ring_in) {
        const uint8_t byte = ring[ring_out];
        ring_out = (uint8_t)(ring_out + 1) % RING_BYTES;
        if (read_byte(byte)) {
            *frame = reader.frame;
            return true;
        }
    }
    return false;
}
