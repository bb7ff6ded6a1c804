/* Which frames end a node's interactions with a peer, and which interactions they end. */
#include <olcb/node.h>

/* MN 3.3.5: the error code, then the MTI. Either may be missing. */
static void read_termination(const olcb_frame *frame, olcb_departure *departure)
{
    const olcb_message message = olcb_fragment_content(frame);
    const uint16_t error = olcb_message_error(&message);
    departure->cause = OLCB_PEER_TERMINATED;
    departure->peer.id = 0;
    departure->error = error != 0 ? error : OLCB_ERROR_PERMANENT;
    departure->mti = message.length >= 4 ? (uint16_t)olcb_get_bytes(message.data + 2, 2) : 0;
}

bool olcb_node_departure(const olcb_node *node, const olcb_frame *frame, olcb_departure *departure)
{
    const olcb_alias source = olcb_frame_source(frame);
    const bool own = source == node->alias;
    if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        departure->cause = own ? OLCB_OWN_ALIAS_RESET : OLCB_PEER_RESET_ALIAS;
    } else if (olcb_frame_initializes(frame) && !own) {
        departure->cause = OLCB_PEER_RESTARTED;
    } else if (olcb_frame_mti(frame) == OLCB_MTI_TERMINATE_DUE_TO_ERROR &&
               olcb_part_starts(olcb_fragment_part(frame))) {
        read_termination(frame, departure);
        departure->peer.alias = own ? olcb_frame_destination(frame) : source;
        return true;
    } else {
        return false;
    }
    departure->peer = (olcb_peer){olcb_frame_node_id(frame), source};
    departure->error = OLCB_ERROR_NOT_FOUND;
    departure->mti = 0;
    return true;
}

bool olcb_node_loses(const olcb_node *node, const olcb_frame *frame, olcb_alias peer)
{
    const olcb_alias source = olcb_frame_source(frame);
    return olcb_frame_is(frame, OLCB_CONTROL_AMR) && (source == peer || source == node->alias);
}

bool olcb_departure_cuts_off(const olcb_departure *departure, olcb_alias peer)
{
    if (departure->cause == OLCB_PEER_RESET_ALIAS) {
        return departure->peer.alias == peer;
    }
    return departure->cause == OLCB_OWN_ALIAS_RESET || departure->cause == OLCB_NODE_REMOVED;
}

/* The message that opens the interaction, by the 12 bits of its MTI that CAN is sure to carry. */
static unsigned interaction_of(uint16_t mti)
{
    if (mti == OLCB_MTI_DATAGRAM_RECEIVED_OK || mti == OLCB_MTI_DATAGRAM_REJECTED) {
        mti = OLCB_MTI_DATAGRAM;
    } else if (mti == OLCB_MTI_NODE_INFO_REPLY) {
        mti = OLCB_MTI_NODE_INFO_REQUEST;
    }
    return mti & 0xFFFU;
}

bool olcb_departure_ends(const olcb_departure *departure, olcb_alias peer, uint16_t mti)
{
    if (departure->cause == OLCB_PEER_TERMINATED) { /* MN 3.5.3 */
        return departure->peer.alias == peer && olcb_mti_is_addressed(mti) &&
               (departure->mti == 0 || interaction_of(departure->mti) == interaction_of(mti));
    }
    return departure->peer.alias == peer || olcb_departure_cuts_off(departure, peer);
}
