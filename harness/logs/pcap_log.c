#include "harness/logs/readers.h"

#include "harness/logs/pcap_stream.h"
#include "harness/logs/pcap_tcp.h"

#include <errno.h>
#include <linux/can.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <pcap/pcap.h>
#include <pcap/sll.h>
#include <string.h>

/* Older system headers lack these. */
enum { PROTOCOL_CAN_XL = 0x000E, XL_FRAME_FLAG = 0x80, FD_FRAME_FLAG = 0x04 };
enum { CAN_HEADER = 8, LOOPBACK_HEADER = 4, VLAN_TAG = 4, UNKNOWN_DIRECTION = -1 };
enum { MAX_AWAITED_ECHOES = 64 };

static const capture_format format = {"pcap of SocketCAN", MILLISECONDS(1), false};

typedef struct {
    const uint8_t *bytes;
    size_t length;
    time_stamp stamp;
    uint32_t interface;
    int direction; /* PACKET_OUTGOING and the like */
} packet;

typedef struct {
    olcb_frame frame;
    uint32_t interface;
    int64_t time_us;
} outgoing_frame;

typedef struct {
    capture_sink *sink;
    tcp_reader *tcp;
    GArray *awaited_echoes; /* outgoing_frame */
} pcap_log;

bool pcap_log_recognise(const byte_input *input)
{
    static const uint32_t magics[] = {0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34, PCAPNG_SECTION};
    const uint32_t magic = (uint32_t)olcb_get_bytes((const uint8_t *)input->head, sizeof(uint32_t));
    for (size_t i = 0; i < G_N_ELEMENTS(magics); i++) {
        if (magic == magics[i] || GUINT32_SWAP_LE_BE(magic) == magics[i]) {
            return true;
        }
    }
    return false;
}

static bool same_frame(const olcb_frame *a, const olcb_frame *b)
{
    return a->id == b->id && a->flags == b->flags && a->length == b->length &&
           memcmp(a->data, b->data, a->length) == 0;
}

/* Some recorders keep both a frame that the host sends and the kernel's echo of it. */
static bool is_echo(pcap_log *log, const packet *taken, const olcb_frame *frame)
{
    GArray *awaited = log->awaited_echoes;
    if (taken->direction == PACKET_OUTGOING) {
        const outgoing_frame sent = {*frame, taken->interface, taken->stamp.time_us};
        g_array_prepend_val(awaited, sent);
        g_array_set_size(awaited, MIN(awaited->len, MAX_AWAITED_ECHOES));
    } else if (taken->direction == PACKET_LOOPBACK || taken->direction == PACKET_BROADCAST) {
        for (unsigned i = 0; i < awaited->len; i++) {
            const outgoing_frame *sent = &g_array_index(awaited, outgoing_frame, i);
            if (sent->interface == taken->interface && same_frame(&sent->frame, frame) &&
                taken->stamp.time_us - sent->time_us < MILLISECONDS(100)) {
                g_array_remove_index(awaited, i);
                return true;
            }
        }
    }
    return false;
}

/* Reads a struct can_frame, whose first word is `id`. */
static bool parse_can_frame(const packet *taken, uint32_t id, capture_record *record)
{
    olcb_frame *frame = &record->frame;
    const bool extended = (id & (CAN_EFF_FLAG | CAN_ERR_FLAG)) != 0;
    const bool remote = (id & CAN_RTR_FLAG) != 0;
    record->kind = (id & CAN_ERR_FLAG) != 0 ? RECORD_ERROR_FRAME : RECORD_FRAME;
    frame->id = id & CAN_EFF_MASK;
    frame->flags =
        (uint8_t)((extended ? 0 : OLCB_FRAME_STANDARD) | (remote ? OLCB_FRAME_REMOTE : 0));
    frame->length = taken->bytes[4];
    const size_t bytes = remote ? 0 : frame->length;
    if (frame->length > OLCB_FRAME_BYTES || taken->length < CAN_HEADER + bytes ||
        (!extended && frame->id > CAN_SFF_MASK)) {
        return false;
    }
    memcpy(frame->data, taken->bytes + CAN_HEADER, bytes);
    return true;
}

static bool is_foreign(const packet *taken)
{
    const uint8_t *bytes = taken->bytes;
    /* Old writers left rubbish in the flags and the two reserved bytes of classical frames. */
    const bool flagged_fd = (bytes[5] & 0xF8U) == 0 && (bytes[5] & FD_FRAME_FLAG) != 0 &&
                            bytes[6] == 0 && bytes[7] == 0;
    return (bytes[4] & XL_FRAME_FLAG) != 0 || taken->length == CANFD_MTU || flagged_fd;
}

static void take_can(pcap_log *log, const packet *taken, bool host_order, bool foreign)
{
    if (taken->length < CAN_HEADER) {
        sink_unreadable(log->sink, NULL, "the packet is too short for a CAN frame");
        return;
    }
    char name[16];
    const bool sent = taken->direction == PACKET_OUTGOING || taken->direction == PACKET_LOOPBACK;
    capture_record record = {.kind = RECORD_FOREIGN,
                             .stamp = taken->stamp,
                             .mark = taken->direction == UNKNOWN_DIRECTION ? MARK_NONE
                                     : sent                                ? MARK_SENT
                                                                           : MARK_RECEIVED,
                             .interface = name,
                             .interface_length =
                                 (size_t)g_snprintf(name, sizeof name, "if%u", taken->interface)};
    uint32_t id = 0;
    memcpy(&id, taken->bytes, sizeof id);
    if (!foreign && !is_foreign(taken) &&
        !parse_can_frame(taken, host_order ? id : GUINT32_FROM_BE(id), &record)) {
        sink_unreadable(log->sink, NULL, "the CAN frame is cut short or malformed");
    } else if (record.kind != RECORD_FRAME || !is_echo(log, taken, &record.frame)) {
        sink_record(log->sink, &format, &record);
    }
}

static void take_payload(pcap_log *log, packet *taken, size_t header, unsigned protocol)
{
    taken->bytes += header;
    taken->length -= header;
    if (protocol == ETH_P_IP || protocol == ETH_P_IPV6) {
        tcp_reader_packet(log->tcp, taken->bytes, taken->length, taken->stamp);
    } else if (protocol == ETH_P_8021Q && taken->length >= VLAN_TAG) {
        const unsigned inner = (unsigned)olcb_get_bytes(taken->bytes + 2, 2);
        take_payload(log, taken, VLAN_TAG,
                     inner >= ETH_P_802_3_MIN && inner != protocol ? inner : 0);
    } else if (protocol == ETH_P_CAN || protocol == ETH_P_CANFD || protocol == PROTOCOL_CAN_XL) {
        /* libpcap has put the identifier into this host's byte order. */
        take_can(log, taken, true, protocol != ETH_P_CAN);
    }
}

/* The length of the link layer's header, or -1 for a link type that carries neither CAN nor IP. */
static int header_length(int link_type)
{
    switch (link_type) {
    case DLT_CAN_SOCKETCAN:
    case DLT_RAW:
    case DLT_IPV4:
    case DLT_IPV6:
        return 0;
    case DLT_NULL:
    case DLT_LOOP:
        return LOOPBACK_HEADER;
    case DLT_EN10MB:
        return ETH_HLEN;
    case DLT_LINUX_SLL:
        return SLL_HDR_LEN;
    case DLT_LINUX_SLL2:
        return SLL2_HDR_LEN;
    default:
        return -1;
    }
}

static void take_packet(pcap_log *log, int link_type, packet *taken)
{
    const uint8_t *bytes = taken->bytes;
    const size_t header = (size_t)header_length(link_type);
    if (taken->length < header) {
        sink_unreadable(log->sink, NULL, "the packet is shorter than its link's header");
    } else if (link_type == DLT_CAN_SOCKETCAN) {
        take_can(log, taken, false, false);
    } else if (link_type == DLT_LINUX_SLL) {
        taken->direction = bytes[1];
        take_payload(log, taken, header, (unsigned)olcb_get_bytes(bytes + 14, 2));
    } else if (link_type == DLT_LINUX_SLL2) {
        taken->direction = bytes[10];
        taken->interface = (uint32_t)olcb_get_bytes(bytes + 4, 4);
        take_payload(log, taken, header, (unsigned)olcb_get_bytes(bytes, 2));
    } else if (link_type == DLT_EN10MB) {
        const unsigned protocol = (unsigned)olcb_get_bytes(bytes + 12, 2);
        take_payload(log, taken, header, protocol >= ETH_P_802_3_MIN ? protocol : 0);
    } else {
        take_payload(log, taken, header, ETH_P_IP);
    }
}

static void read_packets(pcap_t *pcap, const pcap_stream *stream, capture_sink *sink)
{
    g_autoptr(tcp_reader) tcp = tcp_reader_new(sink);
    g_autoptr(GArray) awaited_echoes = g_array_new(FALSE, FALSE, sizeof(outgoing_frame));
    pcap_log log = {sink, tcp, awaited_echoes};
    struct pcap_pkthdr *header = NULL;
    const u_char *bytes = NULL;
    int status = 0;
    for (; !sink->stopped && (status = pcap_next_ex(pcap, &header, &bytes)) == 1; sink->place++) {
        packet taken = {.bytes = bytes,
                        .length = header->caplen,
                        .stamp = {.kind = stream->untimed ? STAMP_NONE : STAMP_ABSOLUTE,
                                  .time_us = SECONDS((uint32_t)header->ts.tv_sec) +
                                             (uint32_t)header->ts.tv_usec},
                        .interface = stream->interface,
                        .direction = UNKNOWN_DIRECTION};
        take_packet(&log, pcap_datalink(pcap), &taken);
    }
    if (status == PCAP_ERROR && stream->ended) {
        sink_unreadable(sink, NULL, "the file ends in the middle of the packet");
    } else if (status == PCAP_ERROR) {
        sink_refuse(sink, "%s", pcap_geterr(pcap));
    }
}

void pcap_log_read(byte_input *input, capture_sink *sink)
{
    sink->summary->unit = "packet";
    sink->place = 1;
    pcap_stream stream;
    FILE *file = pcap_stream_open(&stream, input);
    if (file == NULL) {
        input->failure = errno;
        return;
    }
    char problem[PCAP_ERRBUF_SIZE];
    pcap_t *pcap = pcap_fopen_offline(file, problem);
    if (pcap == NULL) {
        fclose(file);
        sink_refuse(sink, "%s", problem);
        return;
    }
    if (header_length(pcap_datalink(pcap)) < 0) {
        sink_refuse(sink, "the link type, %s, is not SocketCAN, Linux cooked, Ethernet or IP",
                    pcap_datalink_val_to_description_or_dlt(pcap_datalink(pcap)));
    } else {
        read_packets(pcap, &stream, sink);
    }
    pcap_close(pcap);
}
