/* The nodes that a global question is put to. In a log, one that has let several pass without a
 * frame is left out until it is heard again: its first lapses are on record, and the cost of a
 * question then follows the nodes that answer. */
#include "harness/monitor/groups.h"

enum { MOST_UNHEEDED = 8 };

static void leave(alias_record *alias, question_kind kind)
{
    GPtrArray *audience = alias->monitor->audiences[kind];
    const unsigned seat = alias->seats[kind].number;
    if (seat != 0) {
        g_ptr_array_remove_index_fast(audience, seat - 1);
        if (seat <= audience->len) {
            ((alias_record *)audience->pdata[seat - 1])->seats[kind].number = seat;
        }
        alias->seats[kind].number = 0;
    }
}

static void join(alias_record *alias, question_kind kind)
{
    GPtrArray *audience = alias->monitor->audiences[kind];
    g_ptr_array_add(audience, alias);
    alias->seats[kind] = (audience_seat){.number = audience->len};
}

void audiences_update(alias_record *alias)
{
    for (question_kind kind = 0; kind < QUESTION_KINDS; kind++) {
        leave(alias, kind);
        if (alias->entry->phase == ALIAS_PERMITTED && alias->judged) {
            join(alias, kind);
        }
    }
}

void audience_note_question(bus_monitor *monitor, question_kind kind)
{
    GPtrArray *audience = monitor->audiences[kind];
    if (monitor->options.scripted || monitor->options.node != 0) {
        return;
    }
    const bool follows = is_recent(monitor, &monitor->questions[kind]) || monitor->options.untimed;
    monitor->questions_in_a_row[kind] = follows ? monitor->questions_in_a_row[kind] + 1 : 1;
    keep_frame(monitor, &monitor->questions[kind]);
    for (guint i = audience->len; i-- > 0;) {
        alias_record *alias = audience->pdata[i];
        alias->was_asked = true;
        if (alias->seats[kind].unheeded++ == MOST_UNHEEDED) {
            leave(alias, kind);
        }
    }
}

/* It may be answering the questions that it was not put. */
static void allow_answers(alias_record *alias, question_kind kind)
{
    bus_monitor *monitor = alias->monitor;
    const kept_frame *last = &monitor->questions[kind];
    const bool is_amd = kind == QUESTION_ENQUIRY;
    if (kind == QUESTION_EVENTS || (!monitor->options.untimed && !is_recent(monitor, last))) {
        return;
    }
    alias_of(monitor, olcb_frame_source(&last->seen.frame));
    duty_add_since(alias, last,
                   is_amd ? (demand){&reply_amd, &rule_enquiry_global, DUTY_OPTIONAL}
                          : (demand){&reply_verified, &rule_verify_global, DUTY_OPTIONAL});
    *(is_amd ? &alias->enquiries : &alias->verifications) =
        (open_requests){monitor->questions_in_a_row[kind], monitor->now_us};
}

void audiences_hear(alias_record *alias)
{
    alias->was_asked = false;
    for (question_kind kind = 0; kind < QUESTION_KINDS; kind++) {
        alias->seats[kind].unheeded = 0;
        if (alias->seats[kind].number == 0 && alias->entry->phase == ALIAS_PERMITTED &&
            alias->judged) {
            join(alias, kind);
            allow_answers(alias, kind);
        }
    }
}
