/* CAN frames as OpenLCB uses them (FT 4, FT 6.1, MN 7.3.1). These functions keep no state and no
 * pointer, and take constant time, so they may be called from anywhere. */
#ifndef OLCB_FRAME_H
#define OLCB_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef uint64_t olcb_node_id;  /* 48 bits; 0 is no node */
typedef uint64_t olcb_event_id; /* 64 bits */
typedef uint16_t olcb_alias;    /* 12 bits; 0 is no alias */

enum { OLCB_FRAME_BYTES = 8, OLCB_NODE_ID_BYTES = 6, OLCB_EVENT_ID_BYTES = 8 };
enum { OLCB_ALIAS_MASK = 0xFFF };

/* Bits of olcb_frame.flags. OpenLCB's own frames have none. */
enum { OLCB_FRAME_STANDARD = 1, OLCB_FRAME_REMOTE = 2 };

typedef struct {
    uint32_t id;    /* 29 bits, or 11 in a standard frame */
    uint8_t flags;  /* OLCB_FRAME_STANDARD, OLCB_FRAME_REMOTE */
    uint8_t length; /* 0 to 8 */
    uint8_t data[OLCB_FRAME_BYTES];
} olcb_frame;

#define OLCB_HEADER_RESERVED_BIT UINT32_C(0x10000000) /* sent as 1, ignored on receipt */
#define OLCB_HEADER_MESSAGE_BIT UINT32_C(0x08000000)  /* 0 in a control frame */

#define OLCB_EVENT_DUPLICATE_NODE_ID UINT64_C(0x0101000000000201)

/* The Content Field of control frames other than CID (FT 6.1). */
typedef enum {
    OLCB_CONTROL_RID = 0x700,
    OLCB_CONTROL_AMD = 0x701,
    OLCB_CONTROL_AME = 0x702,
    OLCB_CONTROL_AMR = 0x703,
    OLCB_CONTROL_EIR0 = 0x710,
    OLCB_CONTROL_EIR1 = 0x711,
    OLCB_CONTROL_EIR2 = 0x712,
    OLCB_CONTROL_EIR3 = 0x713
} olcb_control;

/* Frame Format (MN 7.3.1.2). 0 and 6 are reserved. */
typedef enum {
    OLCB_FORMAT_MESSAGE = 1,
    OLCB_FORMAT_DATAGRAM_ONLY = 2,
    OLCB_FORMAT_DATAGRAM_FIRST = 3,
    OLCB_FORMAT_DATAGRAM_MIDDLE = 4,
    OLCB_FORMAT_DATAGRAM_LAST = 5,
    OLCB_FORMAT_STREAM = 7
} olcb_format;

/* The `ff` bits of an addressed message (MN 7.3.1.3). */
typedef enum { OLCB_PART_ONLY, OLCB_PART_FIRST, OLCB_PART_LAST, OLCB_PART_MIDDLE } olcb_part;

typedef enum {
    OLCB_MTI_INITIALIZATION_COMPLETE = 0x100,
    OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE = 0x101,
    OLCB_MTI_VERIFY_NODE_ADDRESSED = 0x488,
    OLCB_MTI_VERIFY_NODE_GLOBAL = 0x490,
    OLCB_MTI_VERIFIED_NODE = 0x170,
    OLCB_MTI_VERIFIED_NODE_SIMPLE = 0x171,
    OLCB_MTI_OPTIONAL_INTERACTION_REJECTED = 0x068,
    OLCB_MTI_TERMINATE_DUE_TO_ERROR = 0x0A8,
    OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY = 0x828,
    OLCB_MTI_PROTOCOL_SUPPORT_REPLY = 0x668,
    OLCB_MTI_IDENTIFY_CONSUMER = 0x8F4,
    OLCB_MTI_CONSUMER_RANGE_IDENTIFIED = 0x4A4,
    OLCB_MTI_CONSUMER_IDENTIFIED_VALID = 0x4C4,
    OLCB_MTI_CONSUMER_IDENTIFIED_INVALID = 0x4C5,
    OLCB_MTI_CONSUMER_IDENTIFIED_UNKNOWN = 0x4C7,
    OLCB_MTI_IDENTIFY_PRODUCER = 0x914,
    OLCB_MTI_PRODUCER_RANGE_IDENTIFIED = 0x524,
    OLCB_MTI_PRODUCER_IDENTIFIED_VALID = 0x544,
    OLCB_MTI_PRODUCER_IDENTIFIED_INVALID = 0x545,
    OLCB_MTI_PRODUCER_IDENTIFIED_UNKNOWN = 0x547,
    OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED = 0x968,
    OLCB_MTI_IDENTIFY_EVENTS_GLOBAL = 0x970,
    OLCB_MTI_LEARN_EVENT = 0x594,
    OLCB_MTI_EVENT_REPORT = 0x5B4,
    OLCB_MTI_EVENT_PAYLOAD_FIRST = 0xF16,
    OLCB_MTI_EVENT_PAYLOAD_MIDDLE = 0xF15,
    OLCB_MTI_EVENT_PAYLOAD_LAST = 0xF14,
    OLCB_MTI_NODE_INFO_REQUEST = 0xDE8,
    OLCB_MTI_NODE_INFO_REPLY = 0xA08,
    OLCB_MTI_DATAGRAM_RECEIVED_OK = 0xA28,
    OLCB_MTI_DATAGRAM_REJECTED = 0xA48,
    OLCB_MTI_DATAGRAM = 0x1C48,
    OLCB_MTI_STREAM_DATA = 0x1F88
} olcb_mti;

/* Fields of an MTI (MN 3.1.1). */
enum {
    OLCB_MTI_MODIFIER_MASK = 0x003,
    OLCB_MTI_EVENT_PRESENT = 0x004,
    OLCB_MTI_ADDRESS_PRESENT = 0x008,
    OLCB_MTI_SIMPLE_PROTOCOL = 0x010,
    OLCB_MTI_TYPE_MASK = 0x3E0,
    OLCB_MTI_PRIORITY_MASK = 0xC00
};

/* False for standard and remote frames. The accessors below are for frames where it is true. */
static inline bool olcb_frame_is_openlcb(const olcb_frame *frame)
{
    return frame->flags == 0;
}

static inline olcb_alias olcb_frame_source(const olcb_frame *frame)
{
    return (olcb_alias)(frame->id & OLCB_ALIAS_MASK);
}

static inline bool olcb_frame_is_control(const olcb_frame *frame)
{
    return (frame->id & OLCB_HEADER_MESSAGE_BIT) == 0;
}

/* The top 3 bits of the Content Field: a CID's sequence number or a message's olcb_format. */
static inline unsigned olcb_frame_format(const olcb_frame *frame)
{
    return (frame->id >> 24) & 7U;
}

/* The low 12 bits of the Content Field: an olcb_control, a Node ID slice, an MTI or an alias. */
static inline uint16_t olcb_frame_variable(const olcb_frame *frame)
{
    return (uint16_t)((frame->id >> 12) & 0xFFFU);
}

/* True for sequence numbers 1 to 3 too, which other protocols use. */
static inline bool olcb_frame_is_cid(const olcb_frame *frame)
{
    return olcb_frame_is_control(frame) && olcb_frame_format(frame) != 0;
}

/* The Frame Type bit and the Content Field, which tell every kind of frame apart. For a global or
 * addressed message they are OLCB_KIND_MESSAGE plus its MTI. */
static inline unsigned olcb_frame_kind(const olcb_frame *frame)
{
    return (frame->id >> 12) & 0xFFFFU;
}

#define OLCB_KIND_MESSAGE 0x9000U

static inline bool olcb_frame_is(const olcb_frame *frame, olcb_control control)
{
    return olcb_frame_kind(frame) == (unsigned)control;
}

/* False for control frames and global messages. A reserved format counts as addressed to no one. */
bool olcb_frame_is_addressed(const olcb_frame *frame);

/* The common MTI of a message frame. 0 for a control frame or a reserved format. */
uint16_t olcb_frame_mti(const olcb_frame *frame);

/* The alias that a message, datagram or stream frame is for. 0 if it names none. */
olcb_alias olcb_frame_destination(const olcb_frame *frame);

/* For an addressed message of at least two bytes. */
static inline olcb_part olcb_frame_part(const olcb_frame *frame)
{
    return (olcb_part)((frame->data[0] >> 4) & 3U);
}

/* Reads `count` (at most 8) bytes, most significant first. */
uint64_t olcb_get_bytes(const uint8_t *bytes, size_t count);

/* Writes the low `count` (at most 8) bytes of `value`, most significant first. */
void olcb_put_bytes(uint8_t *bytes, size_t count, uint64_t value);

/* True if the data is just this Node ID. */
bool olcb_frame_carries(const olcb_frame *frame, olcb_node_id node_id);

#ifdef __cplusplus
}
#endif

#endif
