/* Optional: Datagram Transport. A node may have the receiver, the sender or both.
 *
 * Time:      linear in the number of assemblies and handlers; quadratic in the datagrams that wait.
 * Re-entry:  a handler may queue work, a reply datagram too, but not call the driver functions.
 * Ownership: the receiver keeps its config and handlers; a datagram that it delivers lasts only for
 *            that call. One that is sent, and its data, are the sender's while it is pending.
 *            Fields are for reading only.
 * Loss:      a datagram is delivered only if there is room for its answer. See `refused` and
 *            `reassembler.messages_lost` in the receiver, and `failed` in the sender. */
#ifndef OLCB_DATAGRAM_H
#define OLCB_DATAGRAM_H

#include <olcb/reassembly.h>
#include <olcb/sender.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { OLCB_DATAGRAM_BYTES = 72, OLCB_DATAGRAM_ATTEMPTS = 4, OLCB_DATAGRAM_ANSWERS = 8 };

/* A handler's answer for Datagram Received OK. Add the flags of DG 4.2 to it. */
#define OLCB_DATAGRAM_ACCEPT 0x8000U
#define OLCB_DATAGRAM_REPLY_PENDING 0x80U

/* The answer of an olcb_datagram_handler that leaves the datagram to the others. */
#define OLCB_DATAGRAM_PASS 0U

#define OLCB_DATAGRAM_RESEND_WAIT UINT32_C(100000)

typedef struct {
    /* Room for `count` datagrams that overlap. One more is rejected as "busy". */
    olcb_assembly *assemblies;
    uint8_t (*buffers)[OLCB_DATAGRAM_BYTES];
    size_t count;
    /* Gets what no handler takes, and returns OLCB_DATAGRAM_ACCEPT or an olcb_error. If NULL, all
     * that is rejected as unknown. */
    uint16_t (*receive)(void *context, const olcb_message *datagram);
    void *context;
    bool obeys_restart; /* see `restart_due`; restart.h does the same with a call */
} olcb_datagram_config;

/* Takes the datagrams of one type, or some of them. Set the first four fields and add it. */
typedef struct olcb_datagram_handler {
    uint8_t type; /* the first byte (DG 4.1) */
    /* Returns OLCB_DATAGRAM_ACCEPT, an olcb_error or OLCB_DATAGRAM_PASS. */
    uint16_t (*receive)(void *context, const olcb_message *datagram);
    /* May be NULL. The answers to all that it has accepted have left the node. */
    void (*answered)(void *context);
    void *context;
    bool answer_pending;
    struct olcb_datagram_handler *next;
} olcb_datagram_handler;

typedef struct {
    olcb_alias to;
    uint16_t code; /* as a handler returns it */
} olcb_datagram_answer;

typedef struct {
    const olcb_datagram_config *config;
    olcb_reassembler reassembler;
    bool restart_asked;
    /* Set by olcb_link_next() once the reply has left. The application then restarts the device. */
    bool restart_due;
    olcb_client client;
    olcb_datagram_handler *handlers;
    olcb_datagram_handler restart;                       /* for `obeys_restart` */
    olcb_datagram_answer answers[OLCB_DATAGRAM_ANSWERS]; /* that the node's queue had no room for */
    uint8_t answer_count;
    uint16_t refused;         /* datagrams not delivered, because `answers` was full too; wraps */
    uint16_t answers_dropped; /* not yet queued when an alias or the node went; wraps */
} olcb_datagram_receiver;

/* Keeps `config`, and adds the protocol to the node's Protocol Support Reply. */
void olcb_datagram_receiver_init(olcb_datagram_receiver *receiver, olcb_node *node,
                                 const olcb_datagram_config *config);

/* Of the handlers of one type, the last added is asked first. */
void olcb_datagram_add_handler(olcb_datagram_receiver *receiver, olcb_datagram_handler *handler);

typedef enum {
    OLCB_DATAGRAM_IDLE,
    OLCB_DATAGRAM_PENDING,
    OLCB_DATAGRAM_ACCEPTED, /* `answer` has the flags */
    OLCB_DATAGRAM_FAILED    /* `answer` is the olcb_error */
} olcb_datagram_status;

/* One datagram on its way. Starts as all zeros; fields are for reading only. */
typedef struct olcb_datagram {
    olcb_datagram_status status;
    uint16_t answer;
    uint8_t attempts;
    uint8_t step;
    olcb_time rejected_at;
    olcb_node_id to;
    const uint8_t *data;
    uint16_t length;
    olcb_outgoing outgoing;
    struct olcb_datagram *next;
    olcb_alias to_alias; /* as it was given, until that alias goes; else 0 */
} olcb_datagram;

typedef struct {
    olcb_sender *sender;
    olcb_datagram *first;
    olcb_client client;
    uint16_t failed; /* wraps */
} olcb_datagram_sender;

void olcb_datagram_sender_init(olcb_datagram_sender *datagrams, olcb_sender *sender);

/* Queues a datagram behind any others for that node (DG 6.1). After a temporary rejection it is
 * sent again, up to OLCB_DATAGRAM_ATTEMPTS times in all. With no answer in OLCB_TIMEOUT it fails
 * with OLCB_ERROR_TIMEOUT and is not sent again, for it may have been obeyed; with no such node,
 * with OLCB_ERROR_NOT_FOUND. False if `datagram` is pending, `to` is 0 or the data is too long. */
bool olcb_datagram_send(olcb_datagram_sender *datagrams, olcb_datagram *datagram, olcb_node_id to,
                        const uint8_t *data, size_t length);

/* The same, to a peer: a handler replies to `(olcb_peer){.alias = request->source}`. A datagram for
 * a bare alias and one for a Node ID whose alias is not known may be for the same node, so the
 * later waits for the earlier. */
bool olcb_datagram_send_to(olcb_datagram_sender *datagrams, olcb_datagram *datagram, olcb_peer to,
                           const uint8_t *data, size_t length);

#ifdef __cplusplus
}
#endif

#endif
