#include "node.h"

enum {
    UNKNOWN_TYPE = 0x1042,
    NOT_SUPPORTED = 0x1043,
    TIMED_OUT = 0x2011,
    NO_BUFFER = 0x2020,
    NO_FIRST_FRAME = 0x2041,
    NO_LAST_FRAME = 0x2042,
    TOO_LONG = 0x2080
};

static void reject(node *self, olcb_alias to, uint16_t error)
{
    uint8_t data[2 + 66] = {0};
    age_has_drained_pool(FAULT_AT(DATAGRAM_BUFFER_LEAKS_ON, error));
    if (FAULT_AT(DATAGRAM_SILENT_ON, error) ||
        (error == TOO_LONG && LEGAL(DROPS_LONG_DATAGRAM) && !LEGAL(DATAGRAM_LIMIT))) {
        return;
    }
    if (FAULT_AT(DATAGRAM_PERMANENT_FOR, error) ||
        (error == TOO_LONG && LEGAL(REFUSES_LONG_DATAGRAM))) {
        error = 0x1000;
    } else if (FAULT(DATAGRAM_REJECTION_CODE) && error == UNKNOWN_TYPE) {
        error = (uint16_t)fault_value();
    } else if (LEGAL(BARE_ERROR_CODES)) {
        error &= 0xF000U;
    }
    olcb_put_bytes(data, 2, error);
    size_t length = 2 + (LEGAL(OIR_EXTRA_BYTES) ? 4U : 0U);
    post_addressed(self, OLCB_MTI_DATAGRAM_REJECTED, to, data,
                   FAULT(DATAGRAM_REJECTION_LENGTH) ? fault_value() : length, reply_delay());
}

static void accept(node *self, olcb_alias to)
{
    uint8_t flags[2] = {FAULT(DATAGRAM_OK_FLAGS) ? (uint8_t)fault_value() : 0};
    size_t length = FAULT(DATAGRAM_OK_TWO_BYTES) ? 2 : 1;
    post_addressed(self, OLCB_MTI_DATAGRAM_RECEIVED_OK, to, flags, LEGAL(FLAGLESS_OK) ? 0 : length,
                   reply_delay());
}

/* Memory Configuration's harmless request, which makes a node send a datagram. */
static bool answer_options(node *self, olcb_alias to, const olcb_frame *frame)
{
    static const uint8_t options[] = {0x20, 0x82, 0x00, 0x00, 0xE2, 0xFF, 0xFD, 'o', 'k', 0};
    static const uint8_t pending_for_2_s = 0x81;
    if (!LEGAL(ANSWERS_OPTIONS) || olcb_frame_format(frame) != OLCB_FORMAT_DATAGRAM_ONLY ||
        frame->length != 2 || olcb_get_bytes(frame->data, 2) != 0x2080) {
        return false;
    }
    post_addressed(self, OLCB_MTI_DATAGRAM_RECEIVED_OK, to, &pending_for_2_s, 1, 0);
    if (FAULT(OPTIONS_REPLY_NEEDS_AMD) && self->peers[to] == 0) {
        return true;
    }
    errand *task = errand_add(self, ERRAND_DATAGRAM, 0, options, sizeof options);
    if (task != NULL) {
        task->alias = to;
        task->start = now + MS(FAULT(OPTIONS_REPLY_AFTER) ? fault_value() : 0);
    }
    return true;
}

static void deliver(node *self, olcb_alias from, size_t length)
{
    static unsigned delivered;
    if (FAULT_AT(DATAGRAM_IGNORED_AT_LENGTH, length) ||
        (FAULT(DATAGRAM_UNANSWERED_WHEN_BUSY) && now < self->list_until) ||
        age_has_drained_pool(false) ||
        (FAULT(DATAGRAM_BUFFERS_LEAK) && ++delivered > fault_value())) {
        return;
    }
    if (LEGAL(ACCEPTS_DATAGRAMS)) {
        accept(self, from);
    }
    if (!LEGAL(ACCEPTS_DATAGRAMS) || FAULT(DATAGRAM_OK_THEN_REJECTED)) {
        reject(self, from, UNKNOWN_TYPE);
    }
}

static void fail_assembly(node *self, olcb_alias from, assembly *state, uint16_t error)
{
    state->error = state->error != 0 ? state->error : error;
    if (!LEGAL(REJECTS_AT_LAST_FRAME) && (!state->answered || LEGAL(REJECTS_EVERY_FRAME))) {
        reject(self, from, state->error);
        state->answered = true;
    }
}

static size_t buffers_in_use(const node *self)
{
    size_t count = 0;
    for (size_t alias = 0; alias < ALIAS_COUNT; alias++) {
        count += self->assemblies[alias].open && self->assemblies[alias].error == 0 ? 1 : 0;
    }
    return count;
}

static void open_assembly(node *self, assembly *state)
{
    usec patience = MS(FAULT(DATAGRAM_ASSEMBLY_TIMEOUT) ? fault_value() : 3000);
    patience = age_wrapped(patience, MS(1), FAULT(TIMED_ASSEMBLY_WRAPS_AT_BIT));
    if (FAULT(TIMED_ASSEMBLY_KEEPS_OLD_TIMER) && state->deadline > now) {
        patience = state->deadline - now;
    }
    bool times_out =
        FAULT(DATAGRAM_ASSEMBLY_TIMEOUT) || LEGAL(DATAGRAM_BUFFERS) || LEGAL(ASSEMBLY_TIMES_OUT);
    *state = (assembly){.open = true, .deadline = times_out ? now + patience : NEVER};
    self->assembly_due = earlier(self->assembly_due, state->deadline);
}

static void on_first_frame(node *self, olcb_alias from, assembly *state, bool only)
{
    bool interrupts = state->open && !state->answered;
    if (interrupts) {
        reject(self, from, NO_LAST_FRAME);
    }
    state->open = false;
    bool full =
        !only && LEGAL(DATAGRAM_BUFFERS) && buffers_in_use(self) >= LEGAL_VALUE(DATAGRAM_BUFFERS);
    open_assembly(self, state);
    state->error = full ? NO_BUFFER : 0;
    if (interrupts && LEGAL(DROPS_INTERRUPTING_DATAGRAM)) {
        state->error = NO_LAST_FRAME;
        state->answered = true;
    }
}

static void refuse_unsupported(node *self, olcb_alias from)
{
    if (LEGAL(REJECTS_UNSUPPORTED_DATAGRAM)) {
        reject(self, from, NOT_SUPPORTED);
    } else {
        addressed_reject(self, from, OLCB_MTI_DATAGRAM);
    }
}

/* DG 7.2 and 7.3 */
void datagram_receive(node *self, const olcb_frame *frame)
{
    olcb_alias from = olcb_frame_source(frame);
    unsigned format = olcb_frame_format(frame);
    bool begins = format == OLCB_FORMAT_DATAGRAM_ONLY || format == OLCB_FORMAT_DATAGRAM_FIRST;
    bool ends = format == OLCB_FORMAT_DATAGRAM_ONLY || format == OLCB_FORMAT_DATAGRAM_LAST;
    if (LEGAL(NO_DATAGRAMS)) {
        if (LEGAL(ACTS_ON_LAST_FRAME) ? ends : begins) {
            refuse_unsupported(self, from);
        }
        return;
    }
    assembly *state = &self->assemblies[FAULT(DATAGRAM_SOURCE_MASK) ? from & fault_value() : from];
    if (state->stuck) {
        if (ends) {
            reject(self, from, NO_LAST_FRAME);
        }
        return;
    }
    if (begins) {
        on_first_frame(self, from, state, ends);
    } else if (!state->open) {
        open_assembly(self, state);
        if (!FAULT_AT(DATAGRAM_OK_WITHOUT_FIRST, format)) {
            fail_assembly(self, from, state, NO_FIRST_FRAME);
        }
    } else if (state->answered) {
        fail_assembly(self, from, state, state->error);
    }
    state->length += frame->length;
    if (state->deadline != NEVER && !begins && !FAULT(DATAGRAM_ASSEMBLY_TIMEOUT)) {
        state->deadline = now + MS(3000);
    }
    size_t limit = LEGAL(DATAGRAM_LIMIT) ? LEGAL_VALUE(DATAGRAM_LIMIT) : DATAGRAM_BYTES;
    if (state->length > limit && state->error == 0) {
        if (FAULT(LONG_DATAGRAM_CRASHES)) {
            device_crash();
        }
        fail_assembly(self, from, state, TOO_LONG);
    }
    if (!ends) {
        return;
    }
    state->open = FAULT(DATAGRAM_ERROR_STICKS) && state->error != 0;
    if (state->error == 0) {
        if (!answer_options(self, from, frame)) {
            deliver(self, from, state->length);
        }
    } else if (!state->answered) {
        reject(self, from, state->error);
    }
    state->answered = false;
}

usec datagram_run(node *self)
{
    if (self->assembly_due > now) {
        return self->assembly_due;
    }
    self->assembly_due = NEVER;
    for (olcb_alias from = 0; from < ALIAS_COUNT; from++) {
        assembly *state = &self->assemblies[from];
        if (state->open && state->deadline <= now) {
            state->open = false;
            if (!state->answered && !LEGAL(DATAGRAM_BUFFERS)) {
                reject(self, from, TIMED_OUT);
            }
        } else if (state->open) {
            self->assembly_due = earlier(self->assembly_due, state->deadline);
        }
    }
    return self->assembly_due;
}

static unsigned format_of(size_t index, size_t count)
{
    if (count == 1) {
        return OLCB_FORMAT_DATAGRAM_ONLY;
    }
    if (index == 0) {
        return FAULT(DATAGRAM_SENT_WITHOUT_FIRST) ? OLCB_FORMAT_DATAGRAM_MIDDLE
                                                  : OLCB_FORMAT_DATAGRAM_FIRST;
    }
    return index + 1 < count || FAULT(DATAGRAM_SENT_WITHOUT_LAST) ? OLCB_FORMAT_DATAGRAM_MIDDLE
                                                                  : OLCB_FORMAT_DATAGRAM_LAST;
}

void datagram_send(node *self, olcb_alias to, const uint8_t *data, size_t length)
{
    olcb_frame frames[DATAGRAM_BYTES / 4 + 3];
    size_t room = LEGAL(SHORT_DATAGRAM_FRAMES) ? 4 : OLCB_FRAME_BYTES;
    size_t count = length == 0 ? 1 : (length + room - 1) / room;
    bool extra = (LEGAL(EMPTY_LAST_FRAME) && length % room == 0) ||
                 (count > 1 && (FAULT(DATAGRAM_SENT_PADDED) || FAULT(DATAGRAM_SENT_EMPTY_MIDDLE)));
    count += extra ? 1 : 0;
    for (size_t i = 0, sent = 0; i < count; i++) {
        size_t taken = length - sent < room ? length - sent : room;
        taken = FAULT(DATAGRAM_SENT_EMPTY_MIDDLE) && i == 1 ? 0 : taken;
        frames[i] = make_frame((8U | format_of(i, count)) << 12 | to, alias_of(self), 0, 0);
        memcpy(frames[i].data, data + sent, taken);
        frames[i].length = (uint8_t)(FAULT(DATAGRAM_SENT_PADDED) && count > 1 ? room : taken);
        sent += taken;
    }
    if (FAULT(DATAGRAM_SENT_AROUND_STREAM) && count > 1) {
        memmove(frames + 2, frames + 1, (count++ - 1) * sizeof *frames);
        frames[1] = make_frame(0xF000U | to, alias_of(self), 0x0100, 2);
    }
    post(self, frames, count, 0);
}
