#include "harness/commands/check/diagnosis.h"

#include "harness/wire/describe.h"

#include <inttypes.h>

/* Two starts are a user who switches the node off and on. */
enum { TOO_MANY_STARTS = 3, MOST_OF_A_KIND = 5, NAME_SIZE = 32 };

typedef struct {
    const bus_symptoms *symptoms;
    const char *unit;
    const char *interface;
    GPtrArray *diagnoses;
    unsigned of_this_kind;
} case_notes;

G_GNUC_PRINTF(2, 3) static void say(case_notes *notes, const char *format, ...)
{
    if (notes->of_this_kind++ >= MOST_OF_A_KIND) {
        return;
    }
    GString *text = g_string_new(notes->interface);
    g_string_append(text, notes->interface != NULL ? ": " : "");
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);
    g_ptr_array_add(notes->diagnoses, g_string_free(text, FALSE));
}

static void end_kind(case_notes *notes)
{
    const unsigned count = notes->of_this_kind;
    notes->of_this_kind = 0;
    if (count > MOST_OF_A_KIND) {
        say(notes, "The same goes for %u more.", count - MOST_OF_A_KIND);
        notes->of_this_kind = 0;
    }
}

/* A node may have gone through several aliases, and one that is unknown may be any node's. */
static unsigned count_speakers(const bus_symptoms *symptoms)
{
    unsigned speakers = symptoms->nodes->len;
    for (size_t i = 0; i < ALIAS_COUNT; i++) {
        const watched_alias *alias = &symptoms->aliases[i];
        speakers += alias->heard_place != 0 && alias->node == NULL && !alias->fresh;
    }
    return speakers;
}

static bool say_if_nobody_answers(case_notes *notes)
{
    static const char advice[] =
        "Check that the right port or interface is chosen, that the cable "
        "is plugged in and the bus terminated, and that the nodes have power.";
    const bus_symptoms *symptoms = notes->symptoms;
    const bool only_sent = symptoms->marked[MARK_SENT] > 0 &&
                           symptoms->marked[MARK_RECEIVED] + symptoms->marked[MARK_NONE] == 0;
    const bool alone = count_speakers(symptoms) <= 1;
    /* On vcan every frame is marked as sent, so marks alone prove nothing. */
    if (symptoms->answered || symptoms->has_gaps || (symptoms->questions == 0 && !alone) ||
        (!only_sent && (symptoms->questions == 0 || !alone))) {
        return false;
    }
    if (symptoms->questions == 0) {
        say(notes, "Nothing was ever received: every frame is the recorder's own. %s", advice);
    } else {
        say(notes, "No one ever answered: %" PRIu64 " %s went out, and %s. %s", symptoms->questions,
            symptoms->questions == 1 ? "request" : "requests",
            only_sent ? "nothing was ever received" : "no other node was ever heard", advice);
    }
    return true;
}

static void say_bus_faults(case_notes *notes)
{
    const bus_symptoms *symptoms = notes->symptoms;
    if (symptoms->unacknowledged > 0) {
        say(notes,
            "No node acknowledged the adapter's frames (error frames: %" PRIu64
            "). Check the cable, the nodes' power, and that the bit rate is 125 kbit/s.",
            symptoms->unacknowledged);
    } else if (symptoms->bus_faults > 0) {
        say(notes,
            "The adapter reported errors (error frames: %" PRIu64
            "). Check the cables, and that each end of the bus has one terminator.",
            symptoms->bus_faults);
    }
}

static void say_shared_id(case_notes *notes, const watched_node *node, const char *id)
{
    if (node->rivals_place != 0) {
        say(notes,
            "Two nodes share the Node ID %s: aliases %03X and %03X both answer with it (%s %" PRIu64
            "). Give one of them an ID of its own.",
            id, node->rivals[0], node->rivals[1], notes->unit, node->rivals_place);
    }
}

static void say_restarts(case_notes *notes, const watched_node *node, const char *id)
{
    if (node->starts < TOO_MANY_STARTS) {
        return;
    }
    const int64_t seconds = (node->last_start_us - node->first_start_us) / SECONDS(1) + 1;
    g_autofree char *span =
        notes->symptoms->timed ? g_strdup_printf(" within %" PRId64 " s", seconds) : g_strdup("");
    say(notes,
        "Node %s keeps restarting: it started %" PRIu64 " times%s, first at %s %" PRIu64
        ". Unless someone restarted it, check its power supply, and its firmware for a crash.",
        id, node->starts, span, notes->unit, node->first_start_place);
}

/* "A datagram (line 12)", and how many followed it. */
static char *requests_text(const case_notes *notes, const open_requests *requests)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "A %s (%s %" PRIu64 ")", requests->datagram ? "datagram" : "request",
                    notes->unit, requests->first_place);
    if (requests->count > 1) {
        g_string_append_printf(text, " and %" PRIu64 " more", requests->count - 1);
    }
    return g_string_free(text, FALSE);
}

static void say_misdirected(case_notes *notes, const watched_node *node, const char *id)
{
    if (node->misdirected.count > 0) {
        g_autofree char *requests = requests_text(notes, &node->misdirected);
        say(notes,
            "%s went to a node that had left: %s gave up alias %03X at %s %" PRIu64
            ". The sender still uses the old alias; make it look for nodes again, or restart it.",
            requests, id, node->left_alias, notes->unit, node->left_place);
    }
}

static void say_unanswered(case_notes *notes, olcb_alias number)
{
    const bus_symptoms *symptoms = notes->symptoms;
    const watched_alias *alias = &symptoms->aliases[number];
    const open_requests *open = &alias->requests;
    /* The log may have ended before the reply was due. */
    const bool overdue =
        symptoms->timed ? symptoms->now_us > open->first_us + REPLY_LIMIT_US : open->count > 1;
    if (open->count == 0 || open->epoch != symptoms->epoch || !overdue) {
        return;
    }
    g_autofree char *requests = requests_text(notes, open);
    char name[NAME_SIZE];
    g_snprintf(name, sizeof name, "alias %03X", number);
    if (alias->node != NULL) {
        node_id_format(alias->node->id, name);
    }
    if (alias->heard_place == 0) {
        say(notes,
            "%s went to %s, which is never heard in the log. That node may have left, or "
            "have lost its cable or its power.",
            requests, name);
    } else {
        say(notes,
            "%s went to a node that had left or hung: %s is silent after %s %" PRIu64
            ". Check its cable and its power.",
            requests, name, notes->unit, alias->heard_place);
    }
}

static void say_of_each_node(case_notes *notes,
                             void (*say_of)(case_notes *, const watched_node *, const char *))
{
    for (guint i = 0; i < notes->symptoms->nodes->len; i++) {
        const watched_node *node = notes->symptoms->nodes->pdata[i];
        char id[NODE_ID_TEXT_SIZE];
        say_of(notes, node, node_id_format(node->id, id));
    }
    end_kind(notes);
}

void diagnose(const bus_symptoms *symptoms, const char *unit, const char *interface,
              GPtrArray *diagnoses)
{
    case_notes notes = {symptoms, unit, interface, diagnoses, 0};
    const bool nobody_answers = say_if_nobody_answers(&notes);
    say_bus_faults(&notes);
    if (symptoms->duplicate_event_place != 0) {
        say(&notes, "A node reported that another has its Node ID (%s %" PRIu64 ").", unit,
            symptoms->duplicate_event_place);
    }
    end_kind(&notes);
    say_of_each_node(&notes, say_shared_id);
    say_of_each_node(&notes, say_restarts);
    say_of_each_node(&notes, say_misdirected);
    for (olcb_alias alias = 1; alias < ALIAS_COUNT && !nobody_answers; alias++) {
        say_unanswered(&notes, alias);
    }
    end_kind(&notes);
}
