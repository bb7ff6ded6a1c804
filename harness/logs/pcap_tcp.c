#include "harness/logs/pcap_tcp.h"

#include "harness/wire/gridconnect.h"

#include <arpa/inet.h>
#include <string.h>

enum { GRIDCONNECT_PORT = 12021, IPV4_HEADER = 20, IPV6_HEADER = 40, TCP_HEADER = 20 };
enum { TCP_FIN = 0x01, TCP_SYN = 0x02, TCP_ACK = 0x10 };

static const capture_format format = {"pcap of GridConnect over TCP", MILLISECONDS(5), false};

typedef struct {
    uint8_t address[16];
    uint16_t port;
    uint16_t family;
} endpoint;

typedef struct {
    endpoint from;
    endpoint to;
    uint32_t sequence;
    uint32_t acknowledged;
    uint8_t flags;
    const uint8_t *payload;
    size_t captured;
    size_t length;
} tcp_segment;

typedef struct {
    bool started;
    uint32_t next; /* the sequence number that is expected */
    size_t held;
    char frame[GRIDCONNECT_SIZE];
} tcp_flow;

typedef struct {
    endpoint client;
    endpoint server;
    tcp_flow flows[2]; /* from the server, from the client */
    char name[CAPTURE_NAME_SIZE];
} connection;

struct tcp_reader {
    capture_sink *sink;
    GArray *connections;
};

tcp_reader *tcp_reader_new(capture_sink *sink)
{
    tcp_reader *reader = g_new(tcp_reader, 1);
    *reader = (tcp_reader){sink, g_array_new(FALSE, TRUE, sizeof(connection))};
    return reader;
}

void tcp_reader_free(tcp_reader *reader)
{
    g_array_unref(reader->connections);
    g_free(reader);
}

/* Returns the header's length, or 0 unless a whole TCP segment follows it. */
static size_t parse_ip(const uint8_t *packet, size_t captured, tcp_segment *segment)
{
    if (captured >= IPV4_HEADER && packet[0] >> 4 == 4 && packet[9] == IPPROTO_TCP &&
        (olcb_get_bytes(packet + 6, 2) & 0x3FFFU) == 0) {
        segment->from.family = segment->to.family = AF_INET;
        memcpy(segment->from.address, packet + 12, 4);
        memcpy(segment->to.address, packet + 16, 4);
        /* Segmentation offload leaves the length at zero. */
        const size_t length = (size_t)olcb_get_bytes(packet + 2, 2);
        segment->length = length != 0 ? length : captured;
        return 4U * (packet[0] & 0xFU);
    }
    if (captured >= IPV6_HEADER && packet[0] >> 4 == 6 && packet[6] == IPPROTO_TCP) {
        segment->from.family = segment->to.family = AF_INET6;
        memcpy(segment->from.address, packet + 8, 16);
        memcpy(segment->to.address, packet + 24, 16);
        segment->length = IPV6_HEADER + (size_t)olcb_get_bytes(packet + 4, 2);
        return IPV6_HEADER;
    }
    return 0;
}

static bool parse_segment(const uint8_t *packet, size_t captured, tcp_segment *segment)
{
    const size_t ip_header = parse_ip(packet, captured, segment);
    if (ip_header < IPV4_HEADER || captured < ip_header + TCP_HEADER) {
        return false;
    }
    const uint8_t *tcp = packet + ip_header;
    const size_t headers = ip_header + 4U * (tcp[12] >> 4);
    if (headers < ip_header + TCP_HEADER || headers > segment->length) {
        return false;
    }
    segment->from.port = (uint16_t)olcb_get_bytes(tcp, 2);
    segment->to.port = (uint16_t)olcb_get_bytes(tcp + 2, 2);
    segment->sequence = (uint32_t)olcb_get_bytes(tcp + 4, 4);
    segment->acknowledged = (uint32_t)olcb_get_bytes(tcp + 8, 4);
    segment->flags = tcp[13];
    segment->payload = packet + MIN(headers, captured);
    segment->captured = CLAMP(captured, headers, segment->length) - headers;
    segment->length -= headers;
    return true;
}

static bool starts_with_frame(const tcp_segment *segment)
{
    const uint8_t *end = memchr(segment->payload, ';', MIN(segment->captured, GRIDCONNECT_SIZE));
    olcb_frame frame;
    return end != NULL && gridconnect_parse((const char *)segment->payload,
                                            (size_t)(end + 1 - segment->payload), &frame) == NULL;
}

static bool same_endpoint(const endpoint *a, const endpoint *b)
{
    return a->port == b->port && a->family == b->family &&
           memcmp(a->address, b->address, sizeof a->address) == 0;
}

static connection *add_connection(tcp_reader *reader, const tcp_segment *segment)
{
    const bool to_server =
        segment->to.port == GRIDCONNECT_PORT ||
        (segment->from.port != GRIDCONNECT_PORT && segment->to.port < segment->from.port);
    connection added = {.client = to_server ? segment->from : segment->to,
                        .server = to_server ? segment->to : segment->from};
    char client[INET6_ADDRSTRLEN];
    char server[INET6_ADDRSTRLEN];
    inet_ntop(added.client.family, added.client.address, client, sizeof client);
    inet_ntop(added.server.family, added.server.address, server, sizeof server);
    g_snprintf(added.name, sizeof added.name, "%s:%u-%s:%u", client, added.client.port, server,
               added.server.port);
    g_array_append_val(reader->connections, added);
    return &g_array_index(reader->connections, connection, reader->connections->len - 1);
}

static connection *find_connection(tcp_reader *reader, const tcp_segment *segment)
{
    for (unsigned i = 0; i < reader->connections->len; i++) {
        connection *known = &g_array_index(reader->connections, connection, i);
        if ((same_endpoint(&known->client, &segment->from) &&
             same_endpoint(&known->server, &segment->to)) ||
            (same_endpoint(&known->client, &segment->to) &&
             same_endpoint(&known->server, &segment->from))) {
            return known;
        }
    }
    const bool usual_port =
        segment->from.port == GRIDCONNECT_PORT || segment->to.port == GRIDCONNECT_PORT;
    if (segment->length == 0 || !(usual_port || starts_with_frame(segment))) {
        return NULL;
    }
    if (reader->connections->len == CAPTURE_MAX_INTERFACES) {
        sink_refuse(reader->sink, "more than the limit of %d connections; split the capture",
                    CAPTURE_MAX_INTERFACES);
        return NULL;
    }
    return add_connection(reader, segment);
}

/* Moves on to `sequence`, if that is ahead. What lies between is a gap, even if it comes later. */
static void skip_to(capture_sink *sink, const char *name, tcp_flow *flow, uint32_t sequence)
{
    if (flow->started && (int32_t)(sequence - flow->next) > 0) {
        sink_loss(sink, name, "part of a TCP stream is missing");
        flow->held = 0;
        flow->next = sequence;
    }
}

static void take_byte(capture_sink *sink, tcp_flow *flow, char byte, capture_record *record)
{
    if (flow->held > 0 && (byte == ':' || flow->held == sizeof flow->frame)) {
        sink_unreadable(sink, record->interface, "a frame has no ';'");
        flow->held = 0;
    }
    if (byte == ':' || flow->held > 0) {
        flow->frame[flow->held++] = byte;
    }
    if (byte == ';' && flow->held > 0) {
        const char *problem = gridconnect_parse(flow->frame, flow->held, &record->frame);
        if (problem == NULL) {
            sink_record(sink, &format, record);
        } else {
            sink_unreadable(sink, record->interface, problem);
        }
        flow->held = 0;
    }
}

static void take_segment(capture_sink *sink, tcp_flow *flow, const tcp_segment *segment,
                         capture_record *record)
{
    if (!flow->started) {
        *flow = (tcp_flow){.started = true, .next = segment->sequence};
    }
    skip_to(sink, record->interface, flow, segment->sequence);
    /* A retransmission starts with bytes that were taken already. */
    for (size_t i = flow->next - segment->sequence; i < segment->captured; i++, flow->next++) {
        take_byte(sink, flow, (char)segment->payload[i], record);
    }
    const uint32_t end = segment->sequence + (uint32_t)segment->length;
    skip_to(sink, record->interface, flow, end);
    if ((segment->flags & TCP_FIN) != 0 && flow->next == end) {
        flow->next++;
    }
}

void tcp_reader_packet(tcp_reader *reader, const uint8_t *packet, size_t length, time_stamp stamp)
{
    tcp_segment segment = {0};
    connection *found =
        parse_segment(packet, length, &segment) ? find_connection(reader, &segment) : NULL;
    if (found == NULL) {
        return;
    }
    const bool from_client = same_endpoint(&found->client, &segment.from);
    if ((segment.flags & TCP_SYN) != 0) {
        sink_loss(reader->sink, found->name, "the TCP connection starts again");
        found->flows[0].started = found->flows[1].started = false;
        return;
    }
    if ((segment.flags & TCP_ACK) != 0) {
        skip_to(reader->sink, found->name, &found->flows[!from_client], segment.acknowledged);
    }
    capture_record record = {.stamp = stamp,
                             .mark = from_client ? MARK_SENT : MARK_RECEIVED,
                             .interface = found->name,
                             .interface_length = strlen(found->name)};
    take_segment(reader->sink, &found->flows[from_client], &segment, &record);
}
