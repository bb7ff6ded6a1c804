#include "harness/play/messages.h"

#include "harness/bench/trace.h"

static void clear_end(void *end)
{
    g_bytes_unref(((message_end *)end)->content);
}

static message_end join_frame(message_log *log, const bus_frame *frame, join_policy policy)
{
    if (frame->origin != ORIGIN_BUS) {
        return (message_end){0};
    }
    joiner **own = &log->joiners[policy][frame->segment];
    *own = *own != NULL ? *own : joiner_new(policy);
    const joined_message *message = joiner_take(*own, frame);
    if (message_is_whole(message)) {
        return (message_end){.content = g_bytes_new(message->view.content, message->view.length)};
    }
    return (message_end){.unfinished = message != NULL && !message->complete};
}

message_end message_log_at(message_log *log, size_t index, join_policy policy)
{
    if (log->ends[policy] == NULL) {
        log->ends[policy] = g_array_new(FALSE, FALSE, sizeof(message_end));
        g_array_set_clear_func(log->ends[policy], clear_end);
    }
    GArray *ends = log->ends[policy];
    while (log->first + ends->len <= index) {
        const message_end end =
            join_frame(log, &trace_at(log->trace, log->first + ends->len)->bus, policy);
        g_array_append_val(ends, end);
    }
    return index >= log->first ? g_array_index(ends, message_end, index - log->first)
                               : (message_end){0};
}

void message_log_clear(message_log *log)
{
    for (size_t policy = 0; policy < JOIN_POLICIES; policy++) {
        g_clear_pointer(&log->ends[policy], g_array_unref);
        for (size_t segment = 0; segment < MAX_SEGMENTS; segment++) {
            g_clear_pointer(&log->joiners[policy][segment], joiner_free);
        }
    }
}
