/* Optional: the footing for a protocol that deals in whole messages. It answers with
 * olcb_node_reply() or sender.h, and keeps time with timer.h. One that is carried in datagrams has
 * a handler of datagram.h instead.
 *
 * Time:      linear in the number of its MTIs and assemblies.
 * Re-entry:  its calls may queue work, but not call the link's driver functions.
 * Ownership: it keeps its config. A message that it delivers lasts only for that call.
 * Loss:      see `reassembler.messages_lost`. The sender of an addressed message that is broken,
 *            too long or finds no room gets Optional Interaction Rejected with a temporary error.
 */
#ifndef OLCB_PROTOCOL_H
#define OLCB_PROTOCOL_H

#include <olcb/reassembly.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    uint32_t flags; /* its bits of the Protocol Support Reply */
    /* The messages that it knows, global or addressed. */
    const uint16_t *mtis;
    size_t mti_count;
    /* Room for `count` long messages that overlap, with `capacity` of the `bytes` for each. A
     * message of one frame needs none. */
    olcb_assembly *assemblies;
    uint8_t *bytes;
    size_t count;
    uint16_t capacity;
    /* A whole message has come, perhaps from the node itself (MN 3.6). */
    void (*receive)(void *context, const olcb_message *message);
    /* May be NULL. See departure.h. */
    void (*peer_gone)(void *context, const olcb_departure *departure);
    /* May be NULL. The link is free, and what the protocol has sent may have changed its status. */
    void (*advance)(void *context);
    void *context;
} olcb_protocol_config;

/* Fields are for reading only. */
typedef struct {
    const olcb_protocol_config *config;
    olcb_reassembler reassembler;
    olcb_client client;
} olcb_protocol;

void olcb_protocol_init(olcb_protocol *protocol, olcb_node *node,
                        const olcb_protocol_config *config);

#ifdef __cplusplus
}
#endif

#endif
