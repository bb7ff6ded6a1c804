/* Optional: joins the frames of long addressed messages, datagrams and events with payload. Each
 * source and MTI has a state of its own.
 *
 * Time:      linear in the number of assemblies.
 * Re-entry:  it calls nothing back.
 * Ownership: it keeps its assemblies and their bytes. Fields are for reading only.
 * Loss:      see `messages_lost`. */
#ifndef OLCB_REASSEMBLY_H
#define OLCB_REASSEMBLY_H

#include <olcb/node.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One message that is arriving. */
typedef struct {
    olcb_time since;   /* of its latest frame */
    olcb_alias source; /* 0 if the assembly is free */
    uint16_t mti;
    uint16_t length;
    bool spoiled; /* its error was returned, and the rest of it is being skipped */
} olcb_assembly;

typedef struct {
    olcb_node *node;
    olcb_assembly *assemblies;
    uint8_t *bytes;
    size_t count;
    uint16_t capacity;
    uint16_t messages_lost; /* broken, too long, with no room, stalled or left by a peer; wraps */
} olcb_reassembler;

/* A start frame that cuts a message short has that one's error, and may also be complete. */
typedef struct {
    uint16_t error; /* a temporary olcb_error, once for each message that failed; or 0 */
    bool complete;
    olcb_message message; /* if complete; valid as long as the frame, up to the next call */
} olcb_reassembled;

/* Keeps `count` assemblies, and `bytes`, which has `capacity` bytes for each. */
void olcb_reassembler_init(olcb_reassembler *reassembler, olcb_node *node,
                           olcb_assembly *assemblies, size_t count, uint8_t *bytes,
                           uint16_t capacity);

/* From a client's `hear`: adds a message frame. A message of one frame needs no assembly. */
olcb_reassembled olcb_reassemble(olcb_reassembler *reassembler, const olcb_frame *frame);

/* From a client's `peer_gone`: drops the messages that it ends, and returns how many. */
unsigned olcb_reassembler_forget(olcb_reassembler *reassembler, const olcb_departure *departure);

/* The same for a client with no `peer_gone`: call it from `hear`, for every frame. */
void olcb_reassembler_watch(olcb_reassembler *reassembler, const olcb_frame *frame);

/* From a client's `offer` or `pull`, until it returns 0: drops a message that has stalled for
 * OLCB_TIMEOUT, and returns its source. */
olcb_alias olcb_reassembler_expire(olcb_reassembler *reassembler);

/* The assembly of a message that is arriving, or NULL. Setting its `source` to 0 drops it. */
olcb_assembly *olcb_reassembler_find(const olcb_reassembler *reassembler, olcb_alias source,
                                     uint16_t mti);

#ifdef __cplusplus
}
#endif

#endif
