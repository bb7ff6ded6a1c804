#include "harness/wire/joiner.h"

#include "harness/wire/message_table.h"

enum { MOST_UNFINISHED = 4096, MOST_FROM_ONE_ALIAS = 32 };

typedef struct {
    joined_message message;
    GByteArray *content;
} unfinished;

struct joiner {
    join_policy policy;
    GQueue by_source[ALIAS_COUNT]; /* of unfinished, newest first */
    size_t count;
    unfinished *finished; /* kept for the caller until the next frame */
    joined_message single;
};

static void unfinished_free(void *entry)
{
    g_byte_array_unref(((unfinished *)entry)->content);
    g_free(entry);
}

joiner *joiner_new(join_policy policy)
{
    joiner *self = g_new0(joiner, 1);
    self->policy = policy;
    self->single = (joined_message){.frames = 1, .complete = true};
    return self;
}

void joiner_free(joiner *self)
{
    joiner_clear(self);
    g_clear_pointer(&self->finished, unfinished_free);
    g_free(self);
}

void joiner_forget(joiner *self, olcb_alias source)
{
    self->count -= self->by_source[source].length;
    g_queue_clear_full(&self->by_source[source], unfinished_free);
}

void joiner_clear(joiner *self)
{
    for (size_t alias = 0; alias < ALIAS_COUNT && self->count > 0; alias++) {
        joiner_forget(self, (olcb_alias)alias);
    }
}

static unfinished *find(const joiner *self, const bus_frame *frame, const message_view *piece)
{
    for (const GList *link = self->by_source[piece->source].head; link != NULL; link = link->next) {
        const joined_message *open = &((const unfinished *)link->data)->message;
        if (open->view.mti == piece->mti && open->view.destination == piece->destination &&
            (open->first.origin == ORIGIN_TESTER) == (frame->origin == ORIGIN_TESTER)) {
            return link->data;
        }
    }
    return NULL;
}

static unfinished *take_out(joiner *self, unfinished *entry)
{
    g_queue_remove(&self->by_source[entry->message.view.source], entry);
    self->count--;
    return entry;
}

static unfinished *start(joiner *self, const bus_frame *frame, const message_view *piece)
{
    GQueue *open = &self->by_source[piece->source];
    if (open->length == MOST_FROM_ONE_ALIAS) {
        unfinished_free(take_out(self, open->tail->data));
    } else if (self->count == MOST_UNFINISHED) {
        joiner_clear(self);
    }
    unfinished *entry = g_new(unfinished, 1);
    *entry = (unfinished){{.view = *piece, .first = *frame}, g_byte_array_sized_new(64)};
    g_queue_push_head(open, entry);
    self->count++;
    return entry;
}

static void extend(unfinished *entry, const bus_frame *frame, const message_view *piece)
{
    joined_message *message = &entry->message;
    const size_t kept = MIN(piece->length, MAX_MESSAGE_BYTES - entry->content->len);
    g_byte_array_append(entry->content, piece->content, (guint)kept);
    message->overlong |= kept < piece->length;
    message->view.content = entry->content->data;
    message->view.length = entry->content->len;
    message->last = *frame;
    message->frames++;
}

const joined_message *joiner_take_piece(joiner *self, const bus_frame *frame,
                                        const message_view *piece, olcb_part part)
{
    g_clear_pointer(&self->finished, unfinished_free);
    const message_type *type =
        self->policy == JOIN_UNMARKED_TOO ? message_type_of_mti(piece->mti) : NULL;
    const bool unmarked = part == OLCB_PART_ONLY && type != NULL && type->parts_may_be_unmarked;
    const bool begins = part == OLCB_PART_FIRST || (part == OLCB_PART_ONLY && !unmarked);
    unfinished *entry = find(self, frame, piece);
    if (entry != NULL && begins) {
        unfinished_free(take_out(self, g_steal_pointer(&entry)));
    }
    if (begins && part == OLCB_PART_ONLY) {
        self->single.view = *piece;
        self->single.first = self->single.last = *frame;
        return &self->single;
    }
    if (entry == NULL) {
        entry = start(self, frame, piece);
        entry->message.headless = !begins && !unmarked;
    }
    extend(entry, frame, piece);
    joined_message *message = &entry->message;
    message->complete =
        part == OLCB_PART_LAST ||
        (unmarked && (message->overlong ||
                      message_has_all_fields(type, message->view.content, message->view.length)));
    if (message->complete) {
        self->finished = take_out(self, entry);
    }
    return message;
}

const joined_message *joiner_take(joiner *self, const bus_frame *frame)
{
    message_view piece;
    return frame_view(&frame->frame, &piece)
               ? joiner_take_piece(self, frame, &piece, frame_part(&frame->frame))
               : NULL;
}
