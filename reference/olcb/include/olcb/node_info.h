/* Optional: Simple Node Information. A node may give its own, ask for another's, or both.
 *
 * Time:      constant for each frame.
 * Re-entry:  it calls nothing back, and may be called from any callback.
 * Ownership: strings are copied, both ways. Fields are for reading only.
 * Loss:      see the server's `refused` and `abandoned`, and a query's `error`. */
#ifndef OLCB_NODE_INFO_H
#define OLCB_NODE_INFO_H

#include <olcb/sender.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { OLCB_NODE_INFO_BYTES = 253, OLCB_NODE_INFO_ASKERS = 8 };

/* SN 5.1. Each size includes the terminating null. */
typedef struct {
    char manufacturer[41];
    char model[41];
    char hardware_version[21];
    char software_version[21];
    char name[63];
    char description[64];
} olcb_node_info;

/* Reads a reply in any number of pieces. Starts as all zeros. */
typedef struct {
    olcb_node_info info;
    uint8_t sections; /* begun */
    uint8_t strings;  /* that this section has */
    uint8_t string;   /* of those, the one being read */
    uint8_t length;   /* of that so far */
} olcb_node_info_reader;

/* Writes the reply's payload and returns its length. A string with no null loses its last byte. */
uint16_t olcb_node_info_write(const olcb_node_info *info, uint8_t payload[OLCB_NODE_INFO_BYTES]);

/* True once the reply is whole. Strings of later versions are skipped, and long ones cut. */
bool olcb_node_info_read(olcb_node_info_reader *reader, const uint8_t *bytes, size_t length);

/* Answers each asker in turn with one message. One more than it can hold is told "busy". */
typedef struct {
    olcb_node *node;
    uint8_t payload[OLCB_NODE_INFO_BYTES];
    uint16_t length;
    uint16_t offset; /* in the reply to the first asker */
    olcb_alias askers[OLCB_NODE_INFO_ASKERS];
    uint8_t asker_count;
    olcb_client client;
    uint16_t offered;   /* where the frame last offered to the first asker ends, or 0 */
    uint16_t refused;   /* askers that were told "busy"; wraps */
    uint16_t abandoned; /* replies that an AMR or Terminate Due to Error ended; wraps */
} olcb_node_info_server;

/* Copies `info`, and adds the protocol to the node's Protocol Support Reply. */
void olcb_node_info_server_init(olcb_node_info_server *server, olcb_node *node,
                                const olcb_node_info *info);

/* Replaces the strings and initializes the node again (SN 6.3). False while a reply is leaving. */
bool olcb_node_info_change(olcb_node_info_server *server, const olcb_node_info *info);

typedef enum {
    OLCB_QUERY_IDLE,
    OLCB_QUERY_PENDING,
    OLCB_QUERY_DONE,  /* see `reader.info` */
    OLCB_QUERY_FAILED /* see `error` */
} olcb_query_status;

/* Asks one node at a time. Fields are for reading only. */
typedef struct {
    olcb_sender *sender;
    olcb_query_status status;
    uint16_t error; /* the node's own olcb_error, OLCB_ERROR_NOT_FOUND or OLCB_ERROR_TIMEOUT */
    bool orphaned;  /* an alias has gone, so the rest of the reply cannot come */
    olcb_node_info_reader reader;
    olcb_outgoing request;
    olcb_client client;
} olcb_node_info_query;

void olcb_node_info_query_init(olcb_node_info_query *query, olcb_sender *sender);

/* False while the last question is pending (SN 6.2), or if `node_id` is 0. */
bool olcb_node_info_ask(olcb_node_info_query *query, olcb_node_id node_id);

#ifdef __cplusplus
}
#endif

#endif
