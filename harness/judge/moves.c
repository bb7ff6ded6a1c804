#include "harness/judge/moves.h"

#include "harness/bench/frames.h"
#include "harness/bench/testers.h"
#include "harness/judge/recorded.h"
#include "harness/wire/frame_kind.h"
#include "harness/wire/message_table.h"

/* Frames that were sent back to back are closer than this. */
#define SHORTEST_PAUSE_US MILLISECONDS(3)

/* More would not fit in a YAML file. */
enum { MOST_MOVES = 8000 };

typedef struct {
    GPtrArray *moves;
    cast who;
    olcb_alias old_alias;
    olcb_alias tentative; /* while it is being reserved */
    unsigned last_cid;
    bool reserving_shown; /* a step has set `dut.tentative` to it */
    bool logged_in;       /* since the last step */
    bool restarted;       /* likewise */
    bool provoked;        /* likewise: the bench, and no frame of a step, has taken its alias */
    bool collided;        /* a step has, since its last AMD */
    int64_t last_us;
} translator;

cast cast_of(const test_bench *bench)
{
    cast who = {.node = bench_node(bench)->id,
                .alias = bench_node(bench)->permitted ? bench_node(bench)->alias : 0};
    for (size_t i = 0; i < NEAR_TESTERS; i++) {
        who.testers[i] = tester_at(bench, i)->alias;
    }
    return who;
}

static void move_free(void *data)
{
    g_free(((move *)data)->line);
    g_free(data);
}

GPtrArray *moves_new(void)
{
    return g_ptr_array_new_with_free_func(move_free);
}

/* Takes `line`. */
static move *add(translator *self, move_kind kind, char *line)
{
    move *added = g_new(move, 1);
    *added = (move){.kind = kind, .index = NO_FRAME};
    added->line = line;
    g_ptr_array_add(self->moves, added);
    return added;
}

static const char *own_name(const translator *self, olcb_alias alias)
{
    return alias == 0                 ? NULL
           : alias == self->who.alias ? "dut.alias"
           : alias == self->tentative ? "dut.tentative"
           : alias == self->old_alias ? (self->who.alias != 0 ? "dut.old_alias" : "dut.alias")
                                      : NULL;
}

static void append_alias(GString *line, const translator *self, olcb_alias alias)
{
    size_t index = 0;
    while (index < NEAR_TESTERS && (alias == 0 || self->who.testers[index] != alias)) {
        index++;
    }
    if (own_name(self, alias) != NULL) {
        g_string_append(line, own_name(self, alias));
    } else if (index == 0) {
        g_string_append(line, "tester");
    } else if (index < NEAR_TESTERS) {
        g_string_append_printf(line, "tester%zu", index + 1);
    } else {
        g_string_append_printf(line, "0x%03X", alias);
    }
}

static void append_bytes(GString *line, const translator *self, const uint8_t *bytes, size_t length)
{
    if (length == OLCB_NODE_ID_BYTES && olcb_get_bytes(bytes, length) == self->who.node) {
        g_string_append(line, "dut.id");
        return;
    }
    g_string_append(line, "0x");
    for (size_t i = 0; i < length; i++) {
        g_string_append_printf(line, "%02X", bytes[i]);
    }
}

static void append_data(GString *line, const translator *self, const uint8_t *bytes, size_t length)
{
    if (length > 0) {
        g_string_append(line, ", data: ");
        append_bytes(line, self, bytes, length);
    }
}

/* False if no name of the message table would give exactly this frame. */
static bool append_by_name(GString *line, const translator *self, const olcb_frame *frame)
{
    const message_type *type = message_type_of_frame(frame);
    message_view view = {.content = frame->data, .length = frame->length};
    if (type == NULL || !olcb_frame_is_openlcb(frame) ||
        (frame->id & OLCB_HEADER_RESERVED_BIT) == 0) {
        return false;
    }
    const bool addressed = frame_is_addressed_message(frame);
    const bool plain =
        type->control != 0 ||
        (olcb_frame_format(frame) == 1 && frame_view(frame, &view) && view.mti == type->mti &&
         !type->one_frame && (!addressed || frame->data[0] >> 4 == 0));
    if (!plain || (view.length == 0 && type->shortest > 0)) {
        return false;
    }
    g_string_append_printf(line, "%s, from: ", type->name);
    append_alias(line, self, olcb_frame_source(frame));
    if (addressed && view.destination != self->who.alias) {
        g_string_append(line, ", to: ");
        append_alias(line, self, view.destination);
    }
    append_data(line, self, view.content, view.length);
    return true;
}

static void append_raw(GString *line, const translator *self, const olcb_frame *frame)
{
    message_view view = {0};
    const bool in_data = frame_is_addressed_message(frame);
    const char *destination = frame_view(frame, &view) ? own_name(self, view.destination) : NULL;
    const uint32_t header = frame->id & ~(uint32_t)OLCB_ALIAS_MASK;
    if (destination != NULL && !in_data) {
        g_string_append_printf(line, "Raw, header: 0x%08X | (%s * 0x1000)",
                               header & ~((uint32_t)OLCB_ALIAS_MASK << 12), destination);
    } else {
        g_string_append_printf(line, "Raw, header: 0x%08X", header);
    }
    g_string_append(line, ", from: ");
    append_alias(line, self, olcb_frame_source(frame));
    if (destination == NULL || !in_data) {
        append_data(line, self, frame->data, frame->length);
        return;
    }
    g_string_append_printf(line, ", data: [0x%02X00 | %s", frame->data[0] & 0xF0, destination);
    if (frame->length > DESTINATION_BYTES) {
        g_string_append(line, ", ");
        append_bytes(line, self, frame->data + DESTINATION_BYTES,
                     frame->length - DESTINATION_BYTES);
    }
    g_string_append_c(line, ']');
}

static move *add_send(translator *self, const olcb_frame *frame)
{
    GString *line = g_string_new("send: {frame: ");
    const bool standard = (frame->flags & OLCB_FRAME_STANDARD) != 0;
    const char *own = own_name(self, olcb_frame_source(frame));
    bool named = true;
    if (standard && own != NULL) {
        g_string_append_printf(line, "Standard, id: %s & 0x7FF", own);
    } else if (standard) {
        g_string_append_printf(line, "Standard, id: 0x%03X", frame->id);
    } else if (!append_by_name(line, self, frame)) {
        append_raw(line, self, frame);
        named = false;
    }
    append_data(line, self, frame->data, standard ? frame->length : 0);
    g_string_append(line, (frame->flags & OLCB_FRAME_REMOTE) != 0 ? ", remote: true}" : "}");
    if (!named) {
        g_string_append_printf(line, "  # %s", frame_kind_of(frame).name);
    }
    move *added =
        add(self, own != NULL && !standard ? MOVE_COLLIDE : MOVE_SEND, g_string_free(line, FALSE));
    added->frame = *frame;
    self->collided |= added->kind == MOVE_COLLIDE && !olcb_frame_is_cid(frame);
    return added;
}

static void follow_device(translator *self, const olcb_frame *frame)
{
    const olcb_alias source = olcb_frame_source(frame);
    if (!olcb_frame_is_openlcb(frame)) {
        return;
    }
    if (olcb_frame_is_cid(frame)) {
        self->restarted |= source != self->tentative && self->tentative == 0 &&
                           self->who.alias != 0 && self->last_us != 0;
        self->reserving_shown &= source == self->tentative;
        self->tentative = source;
        self->last_cid = olcb_frame_format(frame);
    } else if (frame_is_named(frame, "RID") && source == self->tentative) {
        self->tentative = 0;
    } else if (frame_is_named(frame, "AMR") && source == self->who.alias) {
        self->provoked |= !self->collided;
        self->old_alias = source;
        self->who.alias = 0;
    } else if (frame_is_named(frame, "AMD") && olcb_frame_carries(frame, self->who.node)) {
        self->logged_in |= (source != self->who.alias || self->restarted) && self->last_us != 0;
        self->collided &= source == self->who.alias;
        self->who.alias = source;
    }
}

/* The steps that bring the node to where it was at `time_us`. */
static void add_lead_in(translator *self, int64_t time_us)
{
    if (self->restarted) {
        add(self, MOVE_NEW_LOGIN, g_strdup("reset"));
    }
    if (self->tentative != 0 && !self->reserving_shown) {
        add(self, MOVE_NEW_LOGIN,
            g_strdup_printf("reserving: CID%u", MAX(self->last_cid, LAST_CID)));
        self->reserving_shown = true;
    } else if (self->logged_in || self->provoked) {
        if (self->provoked) {
            add(self, MOVE_NEW_LOGIN, g_strdup("reserving"));
        }
        add(self, MOVE_OTHER, g_strdup("ready"));
    }
    if (self->last_us != 0 && time_us - self->last_us > SHORTEST_PAUSE_US) {
        add(self, MOVE_OTHER,
            g_strdup_printf("wait: %" G_GINT64_FORMAT "ms", (time_us - self->last_us) / 1000));
    }
    self->restarted = self->logged_in = self->provoked = false;
}

void moves_add_record(GPtrArray *moves, cast *who, const result_scenario *record,
                      const result_finding *finding)
{
    translator self = {.moves = moves, .who = *who};
    const int64_t last = finding == NULL ? INT64_MAX : MAX(finding->cause, finding->frame);
    for (int64_t i = 0; i < record->frames->len; i++) {
        const result_frame *recorded = recorded_frame(record, i);
        const olcb_frame frame = frame_of_recorded(recorded);
        if (i > last && recorded->time_us > finding->time_us) {
            break;
        }
        if (recorded->sender == SENDER_DEVICE) {
            follow_device(&self, &frame);
            const bool begins_wait = olcb_frame_is_cid(&frame) || frame_is_named(&frame, "AMD");
            self.last_us = begins_wait && self.last_us != 0 ? recorded->time_us : self.last_us;
        } else if (recorded->stimulus && recorded->segment == 0) {
            add_lead_in(&self, recorded->time_us);
            add_send(&self, &frame)->index = i;
            self.last_us = recorded->time_us;
        }
    }
    if (finding == NULL) {
        add_lead_in(&self, self.last_us);
        add(&self, MOVE_OTHER, g_strdup("ready"));
    } else if (!finding->fatal && finding->frame != NO_FRAME) {
        self.restarted &= finding->source == SOURCE_MONITOR;
        self.reserving_shown = true;
        add_lead_in(&self, finding->time_us);
    }
    if (moves->len > MOST_MOVES) {
        g_ptr_array_remove_range(moves, 0, moves->len - MOST_MOVES);
    }
    who->alias = self.who.alias;
}

void moves_add_request(GPtrArray *moves, const cast *who, olcb_frame frame, olcb_alias alias,
                       olcb_alias asker)
{
    translator self = {.moves = moves, .who = *who};
    self.who.alias = alias;
    frame.id = (frame.id & ~(uint32_t)OLCB_ALIAS_MASK) | asker;
    add_send(&self, &frame);
}

const move *moves_only_frame(const GPtrArray *moves)
{
    const move *only = NULL;
    for (size_t i = 0; i < moves->len; i++) {
        const move *each = moves->pdata[i];
        if (each->kind != MOVE_OTHER && (each->kind != MOVE_SEND || only != NULL)) {
            return NULL;
        }
        only = each->kind == MOVE_SEND ? each : only;
    }
    return only;
}

char *moves_to_yaml(const GPtrArray *moves, const char *cited, bool fatal)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "id: reproducer/%s\ntitle: %s\n", cited != NULL ? cited : "failure",
                    fatal ? "The node keeps answering"
                          : "The monitor finds no fault in these steps");
    if (cited != NULL) {
        g_string_append_printf(text, "covers: [%s]\n", cited);
    }
    g_string_append(text, moves->len == 0 && !fatal ? "steps:\n  - ready\n" : "steps:\n");
    for (size_t i = 0; i < moves->len; i++) {
        g_string_append_printf(text, "  - %s\n", ((const move *)moves->pdata[i])->line);
    }
    g_string_append(text, fatal ? "  - alive\n" : "");
    return g_string_free(text, FALSE);
}
