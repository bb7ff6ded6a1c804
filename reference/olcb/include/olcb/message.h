/* Messages, and the frames that carry them (MN 7.3.1, DG 7.1, EV 7). These functions keep no state
 * and no pointer, and take constant time, so they may be called from anywhere. */
#ifndef OLCB_MESSAGE_H
#define OLCB_MESSAGE_H

#include <olcb/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

/* MN 3.5.5. */
typedef enum {
    OLCB_ERROR_PERMANENT = 0x1000,
    OLCB_ERROR_SOURCE_NOT_PERMITTED = 0x1020,
    OLCB_ERROR_NOT_FOUND = 0x1030,
    OLCB_ERROR_NOT_IMPLEMENTED = 0x1040,
    OLCB_ERROR_UNKNOWN_SUBCOMMAND = 0x1041,
    OLCB_ERROR_UNKNOWN_COMMAND = 0x1042,
    OLCB_ERROR_UNKNOWN_MTI = 0x1043,
    OLCB_ERROR_INVALID_ARGUMENTS = 0x1080,
    OLCB_ERROR_TEMPORARY = 0x2000,
    OLCB_ERROR_TIMEOUT = 0x2010,
    OLCB_ERROR_NO_END_FRAME = 0x2011,
    OLCB_ERROR_BUSY = 0x2020,
    OLCB_ERROR_OUT_OF_ORDER = 0x2040,
    OLCB_ERROR_NO_START_FRAME = 0x2041,
    OLCB_ERROR_EARLY_START_FRAME = 0x2042,
    OLCB_ERROR_TRANSFER = 0x2080
} olcb_error;

/* An addressed frame gives two bytes to its destination. */
enum { OLCB_ADDRESS_BYTES = 2, OLCB_ADDRESSED_BYTES = OLCB_FRAME_BYTES - OLCB_ADDRESS_BYTES };

/* A view of a message: it does not own `data`. An event with payload has the MTI
 * OLCB_MTI_EVENT_PAYLOAD_LAST, and its data starts with the Event ID. */
typedef struct {
    uint16_t mti;
    olcb_alias source;
    olcb_alias destination; /* 0 in a global message */
    uint16_t length;
    const uint8_t *data;
} olcb_message;

/* Names another node by its Node ID, its alias, or both. The one that is not known is 0. */
typedef struct {
    olcb_node_id id;
    olcb_alias alias;
} olcb_peer;

/* MN 3.1.1: a message has one of four priorities, and 0 is the highest. */
enum { OLCB_PRIORITIES = 4 };

static inline bool olcb_mti_is_addressed(uint16_t mti)
{
    return (mti & OLCB_MTI_ADDRESS_PRESENT) != 0;
}

/* False for datagrams and stream data, which have frame formats of their own (MN 7.3.1.2). */
static inline bool olcb_mti_fits_header(uint16_t mti)
{
    return mti <= 0xFFF;
}

/* True for the MTIs of the frames of an event with payload (EV 7). */
bool olcb_mti_is_payload(uint16_t mti);

/* The MTI's priority. Stream data loses every arbitration on CAN, so it gets OLCB_PRIORITIES. */
unsigned olcb_mti_priority(uint16_t mti);

/* True if `mti` has a higher priority than `other`. */
bool olcb_mti_outranks(uint16_t mti, uint16_t other);

/* True if a message may come between the frames of the `unfinished` one (MN 7.3.7, EV 7). */
bool olcb_mti_may_interrupt(uint16_t mti, uint16_t unfinished);

/* Builds a control frame from its Content Field, or any frame from its olcb_frame_kind(). It
 * carries `node_id` unless that is 0. */
void olcb_control_frame(olcb_frame *frame, uint16_t kind, olcb_alias source, olcb_node_id node_id);

/* The Content Field of the CID frame with `sequence` number 7 to 4. */
uint16_t olcb_cid_content(unsigned sequence, olcb_node_id node_id);

/* The frame's data as a Node ID. 0 unless there are exactly six bytes. */
olcb_node_id olcb_frame_node_id(const olcb_frame *frame);

/* True for AMD, Initialization Complete and Verified Node ID, which name their source. */
bool olcb_frame_announces(const olcb_frame *frame);

/* True for both variants of Initialization Complete. */
bool olcb_frame_initializes(const olcb_frame *frame);

/* The Node ID that a frame announces for its source alias, or 0. */
olcb_node_id olcb_frame_announced_id(const olcb_frame *frame);

/* Starts the frame of a global or addressed message, with no content yet. */
void olcb_message_start(olcb_frame *frame, uint16_t mti, olcb_alias source, olcb_alias destination);

/* Adds the low `count` bytes of `value` to a frame that has room for them. */
void olcb_frame_append(olcb_frame *frame, size_t count, uint64_t value);

/* Builds a global or addressed message of one frame: at most 8 bytes, or 6 if addressed. */
void olcb_message_frame(olcb_frame *frame, const olcb_message *message);

/* Builds the frame of any message that starts at byte `offset`, and returns the next offset. Start
 * at 0; the last frame returns `message->length`. Addressed messages, datagrams, stream data and
 * events with payload may be long; no other global message may exceed 8 bytes. Stream data starts
 * with the Destination Stream ID, and each of its frames repeats that byte (ST 7.1). */
uint16_t olcb_fragment(olcb_frame *frame, const olcb_message *message, uint16_t offset);

/* Which part of its message a frame of any kind is. */
olcb_part olcb_fragment_part(const olcb_frame *frame);

/* What one message frame carries of its message. The data points into `frame`. */
olcb_message olcb_fragment_content(const olcb_frame *frame);

/* If the frame starts an Optional Interaction Rejected or Terminate Due to Error that names `mti`,
 * or is too short to name any: its error code, with 0 read as OLCB_ERROR_PERMANENT. Else 0. */
uint16_t olcb_frame_refusal(const olcb_frame *frame, uint16_t mti);

/* The error code at the start of a message. Missing bytes read as zero (MN 3.3.4, DG 4.3). */
uint16_t olcb_message_error(const olcb_message *message);

static inline bool olcb_part_starts(olcb_part part)
{
    return part == OLCB_PART_ONLY || part == OLCB_PART_FIRST;
}

static inline bool olcb_part_ends(olcb_part part)
{
    return part == OLCB_PART_ONLY || part == OLCB_PART_LAST;
}

#ifdef __cplusplus
}
#endif

#endif
