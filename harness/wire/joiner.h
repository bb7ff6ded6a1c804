/* Joins the frames of one segment into messages, in bounded memory. It judges nothing. */
#ifndef HARNESS_WIRE_JOINER_H
#define HARNESS_WIRE_JOINER_H

#include "harness/wire/bus_frame.h"
#include "harness/wire/parts.h"

#include <glib.h>

/* Many times what any standard allows. */
enum { MAX_MESSAGE_BYTES = 4096 };

typedef struct {
    message_view view; /* all of its content so far */
    bus_frame first;
    bus_frame last; /* so far */
    unsigned frames;
    bool complete; /* its last frame has come */
    bool headless; /* its first frame was not seen */
    bool overlong; /* what came after MAX_MESSAGE_BYTES is left out */
} joined_message;

typedef enum {
    JOIN_AS_MARKED,
    JOIN_UNMARKED_TOO /* a type whose parts may be unmarked goes on until it has all its fields */
} join_policy;

typedef struct joiner joiner;

joiner *joiner_new(join_policy policy);
void joiner_free(joiner *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(joiner, joiner_free)

/* The message that `frame` belongs to, or NULL if it is no message's. A first or only frame takes
 * the place of an unfinished message of the same MTI, source and destination. The tester's frames
 * never join another sender's. The result holds until the next call on `self`, and no longer than
 * `frame`. */
const joined_message *joiner_take(joiner *self, const bus_frame *frame);

/* The same, for a caller that has the frame's view and part already. */
const joined_message *joiner_take_piece(joiner *self, const bus_frame *frame,
                                        const message_view *piece, olcb_part part);

/* Drops the unfinished messages of one alias, or of all. */
void joiner_forget(joiner *self, olcb_alias source);
void joiner_clear(joiner *self);

static inline bool message_is_whole(const joined_message *message)
{
    return message != NULL && message->complete && !message->headless && !message->overlong;
}

#endif
