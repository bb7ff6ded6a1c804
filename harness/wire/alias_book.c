#include "harness/wire/alias_book.h"

enum { SLICE_BITS = 12, NODE_ID_BITS = 48, FIRST_CID = 7, LAST_CID = 4 };

olcb_node_id frame_stated_node(const olcb_frame *frame)
{
    if (!olcb_frame_is_openlcb(frame) || frame->length != OLCB_NODE_ID_BYTES) {
        return 0;
    }
    const unsigned mti = olcb_frame_mti(frame) & ~1U;
    const bool states = olcb_frame_is(frame, OLCB_CONTROL_AMD) ||
                        olcb_frame_is(frame, OLCB_CONTROL_AMR) ||
                        mti == OLCB_MTI_INITIALIZATION_COMPLETE || mti == OLCB_MTI_VERIFIED_NODE;
    return states ? olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES) : 0;
}

static olcb_node_id take_cid(alias_book *book, const olcb_frame *frame)
{
    const olcb_alias alias = olcb_frame_source(frame);
    const unsigned sequence = olcb_frame_format(frame);
    const uint64_t so_far = sequence == FIRST_CID ? 1 : book->reservation[alias];
    const bool in_order =
        sequence >= LAST_CID && so_far >> (SLICE_BITS * (FIRST_CID - sequence)) == 1;
    book->reservation[alias] = in_order ? so_far << SLICE_BITS | olcb_frame_variable(frame) : 0;
    if (!in_order || sequence != LAST_CID) {
        return 0;
    }
    const olcb_node_id node = book->reservation[alias] ^ UINT64_C(1) << NODE_ID_BITS;
    if (book->owner[alias] == 0) {
        book->owner[alias] = node;
    }
    return node;
}

olcb_node_id alias_book_take(alias_book *book, const olcb_frame *frame)
{
    if (!olcb_frame_is_openlcb(frame)) {
        return 0;
    }
    if (olcb_frame_is_cid(frame)) {
        return take_cid(book, frame);
    }
    olcb_node_id *owner = &book->owner[olcb_frame_source(frame)];
    const olcb_node_id stated = frame_stated_node(frame);
    const olcb_node_id sender = stated != 0 ? stated : *owner;
    *owner = olcb_frame_is(frame, OLCB_CONTROL_AMR) ? 0 : sender;
    return sender;
}
