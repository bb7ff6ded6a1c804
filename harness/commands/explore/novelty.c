#include "harness/commands/explore/novelty.h"

#include "harness/commands/explore/dice.h"
#include "harness/wire/message_table.h"

/* The latest finds are the rarest, and so the most worth going on from. */
enum { MOST_KEPT = 32 };

struct novelty {
    GHashTable *seen; /* of behaviours */
    GPtrArray *kept;  /* of arrays of moves */
};

novelty *novelty_new(void)
{
    novelty *self = g_new(novelty, 1);
    self->seen = g_hash_table_new(NULL, NULL);
    self->kept = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    return self;
}

void novelty_free(novelty *self)
{
    g_hash_table_unref(self->seen);
    g_ptr_array_unref(self->kept);
    g_free(self);
}

/* What a frame is, without its aliases and data. All that the table lacks are of one kind. */
static unsigned kind_of(const result_frame *frame)
{
    const olcb_frame header = {.id = frame->id};
    const message_type *type = frame->standard ? NULL : message_type_of_frame(&header);
    return type != NULL ? g_str_hash(type->name) : 0;
}

/* A behaviour is a kind of frame from the device, with its last one and the tester's last one. */
void novelty_consider(novelty *self, GPtrArray *moves, const result_scenario *record)
{
    unsigned stimulus = 0;
    unsigned previous = 0;
    bool is_new = false;
    for (guint i = 0; i < record->frames->len; i++) {
        const result_frame *frame = &g_array_index(record->frames, result_frame, i);
        if (frame->sender == SENDER_TESTER) {
            stimulus = kind_of(frame);
            continue;
        }
        const unsigned behaviour = (stimulus * 31 + previous) * 31 + kind_of(frame);
        is_new |= g_hash_table_add(self->seen, GUINT_TO_POINTER(behaviour));
        previous = kind_of(frame);
    }
    if (is_new) {
        g_ptr_array_add(self->kept, g_ptr_array_ref(moves));
    }
    if (self->kept->len > MOST_KEPT) {
        g_ptr_array_remove_index(self->kept, 0);
    }
}

const GPtrArray *novelty_pick(const novelty *self, GRand *dice)
{
    return self->kept->len > 0 && one_in(dice, 2) ? self->kept->pdata[below(dice, self->kept->len)]
                                                  : NULL;
}
