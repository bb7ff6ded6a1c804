#include "node.h"

enum { INFO_STRINGS = 6, MAX_RESENDS = 3 };

errand *errand_add(node *self, errand_kind kind, olcb_node_id peer, const uint8_t *data,
                   size_t length)
{
    for (errand *each = self->errands; each < self->errands + MAX_ERRANDS; each++) {
        if (each->kind == ERRAND_NONE) {
            *each = (errand){.kind = kind, .peer = peer, .length = length, .deadline = NEVER};
            memcpy(each->data, data, length);
            return each;
        }
    }
    return NULL;
}

static olcb_alias find_alias(const node *self, olcb_node_id peer)
{
    for (olcb_alias alias = 1; alias < ALIAS_COUNT; alias++) {
        if (self->peers[alias] == peer ||
            (FAULT(LOOK_UP_TAKES_ANY_PEER) && self->peers[alias] != 0)) {
            return alias;
        }
    }
    return peer == self->id ? alias_of(self) : 0;
}

static void look_up(node *self, errand *task)
{
    uint32_t content = LEGAL(LOOKS_UP_BY_VERIFY) ? 0x9000U | OLCB_MTI_VERIFY_NODE_GLOBAL
                                                 : (uint32_t)OLCB_CONTROL_AME;
    size_t length = LEGAL(LOOKS_UP_EVERYONE) ? 0 : OLCB_NODE_ID_BYTES;
    olcb_frame question = make_frame(content, alias_of(self), task->peer, length);
    post(self, &question, 1, 0);
    task->state = ERRAND_LOOKING;
    task->deadline = now + MS(3000);
}

static void send_errand(node *self, errand *task)
{
    task->state = ERRAND_SENT;
    usec patience = MS(LEGAL(LONG_TIMEOUT) ? LEGAL_VALUE(LONG_TIMEOUT) : 3000);
    task->deadline = now + age_wrapped(patience, MS(1), FAULT(DATAGRAM_WAIT_WRAPS_AT_BIT));
    if (task->kind == ERRAND_DATAGRAM ? FAULT(DATAGRAM_KEEPS_OLD_TIMER)
                                      : FAULT(INFO_REQUEST_KEEPS_OLD_TIMER)) {
        task->deadline = self->old_deadline > now ? self->old_deadline : task->deadline;
        self->old_deadline = task->deadline;
    }
    if (task->kind == ERRAND_DATAGRAM) {
        self->last_acceptor = 0;
        datagram_send(self, task->alias, task->data, task->length);
        /* The time-out counts from the last frame, which may leave later. */
        task->deadline += LEGAL(SPACED_FRAMES) ? MS(100) : 0;
        task->deadline = FAULT(DATAGRAM_TIMEOUT) ? now + MS(fault_value()) : task->deadline;
    } else if (task->kind == ERRAND_INFO) {
        post_addressed(self, OLCB_MTI_NODE_INFO_REQUEST, task->alias, NULL, 0, 0);
    } else if (task->kind == ERRAND_TERMINATE) {
        static const uint8_t code_and_mti[] = {0x20, 0x00, 0x08, 0x28};
        post_addressed(self, OLCB_MTI_TERMINATE_DUE_TO_ERROR, task->alias, code_and_mti,
                       FAULT(OWN_TERMINATE_LACKS_MTI) ? 2 : sizeof code_and_mti, 0);
        task->kind = ERRAND_NONE;
    } else {
        uint16_t mti = LEGAL(ADDRESSES_BY_VERIFY) ? OLCB_MTI_VERIFY_NODE_ADDRESSED
                                                  : OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY;
        post_addressed(self, mti, task->alias, NULL, 0, 0);
        task->kind = ERRAND_NONE;
    }
}

/* DG 6.1 and SN 6.2: one at a time to each node. */
static bool must_wait(const node *self, const errand *task)
{
    if (task->kind == ERRAND_DATAGRAM ? FAULT(DATAGRAMS_OVERLAP) : FAULT(INFO_REQUESTS_OVERLAP)) {
        return false;
    }
    for (const errand *other = self->errands; other < self->errands + MAX_ERRANDS; other++) {
        if (other->kind == task->kind && other->alias == task->alias &&
            other->state == ERRAND_SENT) {
            return true;
        }
    }
    return false;
}

static void advance(node *self, errand *task)
{
    if (task->state == ERRAND_SENT || task->start > now) {
        return;
    }
    bool stale = FAULT(RETRY_KEEPS_ALIAS) && task->resends > 0;
    task->alias = task->peer != 0 && !stale ? find_alias(self, task->peer) : task->alias;
    if (must_wait(self, task) || (FAULT(SEND_BUFFER_LEAKS) && age_has_drained_pool(false))) {
        return;
    }
    if (task->state == ERRAND_NEW && LEGAL(NO_CACHE) && task->peer != self->id && task->peer != 0) {
        self->peers[task->alias] = 0;
        task->alias = 0;
    }
    if (task->alias != 0 || FAULT(STRANGER_HAS_ALIAS_ZERO)) {
        send_errand(self, task);
    } else if (task->state == ERRAND_NEW) {
        look_up(self, task);
    }
}

usec errand_run(node *self)
{
    usec due = NEVER;
    for (errand *task = self->errands; task < self->errands + MAX_ERRANDS; task++) {
        task->kind = task->deadline <= now ? ERRAND_NONE : task->kind;
    }
    for (errand *task = self->errands; task < self->errands + MAX_ERRANDS; task++) {
        if (task->kind != ERRAND_NONE) {
            advance(self, task);
        }
        if (task->kind != ERRAND_NONE) {
            due = earlier(due, task->start > now ? task->start : task->deadline);
        }
    }
    return due;
}

/* DG 6.2 */
static bool should_resend(const errand *task, const olcb_frame *rejection)
{
    uint8_t type = rejection->length > 2 ? rejection->data[2] : 0;
    if (FAULT(RESENDS_AFTER_SHORT_REJECTION) && rejection->length == 3) {
        type = 0x20;
    }
    bool temporary = (type & 0x20U) != 0 || FAULT(RESENDS_AFTER_PERMANENT) ||
                     (FAULT(RETRY_IGNORES_ERROR_TYPE) && task->resends > 0);
    return temporary && task->resends < MAX_RESENDS && !LEGAL(NEVER_RESENDS);
}

static void on_datagram_reply(errand *task, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    if (mti == OLCB_MTI_DATAGRAM_REJECTED && should_resend(task, frame)) {
        task->resends++;
        task->state = ERRAND_NEW;
        task->deadline = NEVER;
        task->start = FAULT(RETRY_KEEPS_ALIAS) ? now + MS(300) : task->start;
    } else if (mti == OLCB_MTI_DATAGRAM_REJECTED) {
        age_has_drained_pool(FAULT(SEND_BUFFER_LEAKS));
        task->kind = FAULT(SHORT_REJECTION_IGNORED) && frame->length < 4 ? task->kind : ERRAND_NONE;
    } else if (mti == OLCB_MTI_DATAGRAM_RECEIVED_OK) {
        bool flagless = frame->length == 2;
        bool ignored = flagless ? FAULT(FLAGLESS_OK_IGNORED)
                                : FAULT(RESERVED_OK_FLAGS_MATTER) && (frame->data[2] & 0x70U) != 0;
        task->kind = ignored ? task->kind : ERRAND_NONE;
    }
}

static void on_info_reply(errand *task, const olcb_frame *frame)
{
    olcb_part part = olcb_frame_part(frame);
    bool starts = part == OLCB_PART_ONLY || part == OLCB_PART_FIRST;
    task->messages_seen += starts ? 1 : 0;
    if (FAULT(EMPTY_INFO_MESSAGE_CRASHES) && part == OLCB_PART_ONLY && frame->length == 2) {
        device_crash();
    }
    if ((starts && task->messages_seen == 1 && FAULT_AT(INFO_VERSION_HANGS, frame->data[2])) ||
        (task->messages_seen > 1 && FAULT(INFO_SECOND_MESSAGE_HANGS))) {
        device_hang();
    }
    for (size_t i = 2; i < frame->length; i++) {
        task->zeros_seen += frame->data[i] == 0 ? 1 : 0;
    }
    bool message_ends = part == OLCB_PART_ONLY || part == OLCB_PART_LAST;
    if ((message_ends && (task->zeros_seen >= INFO_STRINGS || FAULT(INFO_ENDS_WITH_MESSAGE))) ||
        FAULT(INFO_ENDS_WITH_FRAME)) {
        task->kind = ERRAND_NONE;
    }
}

void errand_on_announcement(node *self, olcb_alias peer)
{
    for (errand *task = self->errands; task < self->errands + MAX_ERRANDS; task++) {
        if (FAULT(ANNOUNCEMENT_RESENDS) && task->kind == ERRAND_DATAGRAM && task->alias == peer) {
            task->state = ERRAND_NEW;
        }
    }
}

static void note_acceptance(node *self, olcb_alias from)
{
    bool awaited = false;
    for (const errand *task = self->errands; task < self->errands + MAX_ERRANDS; task++) {
        awaited |=
            task->kind == ERRAND_DATAGRAM && task->state == ERRAND_SENT && task->alias == from;
    }
    if (!awaited &&
        (FAULT(STRAY_OK_CRASHES) || (FAULT(SECOND_OK_CRASHES) && self->last_acceptor == from))) {
        device_crash();
    }
    self->last_acceptor = awaited ? from : self->last_acceptor;
}

void errand_on_reply(node *self, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    if (mti == OLCB_MTI_DATAGRAM_RECEIVED_OK) {
        note_acceptance(self, olcb_frame_source(frame));
    }
    for (errand *task = self->errands; task < self->errands + MAX_ERRANDS; task++) {
        bool from_peer = task->alias == olcb_frame_source(frame) || FAULT(TAKES_ANYONES_REPLY);
        if (task->kind == ERRAND_NONE || task->state != ERRAND_SENT || !from_peer) {
            continue;
        }
        if (mti == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED ||
            mti == OLCB_MTI_TERMINATE_DUE_TO_ERROR) {
            if (FAULT(INFO_CUT_SHORT_CRASHES) && task->zeros_seen == 1) {
                device_crash();
            }
            task->kind = ERRAND_NONE;
        } else if (task->kind == ERRAND_DATAGRAM) {
            on_datagram_reply(task, frame);
        } else if (mti == OLCB_MTI_NODE_INFO_REPLY) {
            on_info_reply(task, frame);
        }
    }
}
