#include "harness/commands/check/observations.h"

#include "harness/protocols/protocols.h"
#include "harness/wire/describe.h"

#include <inttypes.h>

/* The words give who sent what to whom and when, and a Node ID. They give no frame's form. */
bool words_can_show(const char *requirement)
{
    static const char *const shown[] = {"FT-6.2.1-c", "MN-3.4.2-a", "MN-3.4.2-b",
                                        "MN-3.4.2-c", "MN-3.4.3-a", REPLY_TIME_REQUIREMENT,
                                        "DG-6-a",     "SN-6.2-a",   NULL};
    return g_str_has_prefix(requirement, "UI-") || g_strv_contains(shown, requirement);
}

static void add_note(run_result *result, const char *note)
{
    g_ptr_array_add(result->notes, g_strdup(note));
}

static void note_contents(const observations *seen, run_result *result)
{
    const capture_summary *capture = &seen->capture;
    GString *note = g_string_new(NULL);
    g_string_append_printf(note, "Read %" PRIu64 " %s (%s)", capture->frames,
                           capture->frames == 1 ? "frame" : "frames", capture->format);
    if (capture->interface_count > 1) {
        g_string_append_printf(note, " on %u interfaces, each judged as a bus of its own",
                               capture->interface_count);
    }
    g_string_append_c(note, '.');
    g_ptr_array_add(result->notes, g_string_free(note, FALSE));
}

static void note_marks(const capture_summary *capture, capture_mark tester, run_result *result)
{
    if (tester != MARK_NONE && capture->marked[tester] == 0) {
        add_note(result, "No frame has the mark that --tester names, so every frame was judged.");
    } else if (tester == MARK_NONE && capture->marked[MARK_SENT] > 0 &&
               capture->marked[MARK_RECEIVED] > 0) {
        add_note(result, "The recorder's own frames were judged too. If they are those of test "
                         "equipment that breaks rules on purpose, give --tester T.");
    }
}

static char *why_stopped(const observations *seen, const check_options *options)
{
    const capture_summary *capture = &seen->capture;
    char node[NODE_ID_TEXT_SIZE];
    if (capture->interrupted) {
        return g_strdup("Interrupted before the end of the log.");
    }
    if (options->tester != MARK_NONE && capture->marked[options->tester] == capture->frames) {
        return g_strdup("Every frame is marked as the tester's, as on vcan, so none was judged. "
                        "Leave out --tester.");
    }
    if (capture_has_many_unread(capture)) {
        const uint64_t unread = capture->unreadable.count + capture->commented.count;
        return g_strdup_printf("%" PRIu64 " of the log's %" PRIu64 " frames were not read, so it "
                               "cannot vouch for any node.",
                               unread, unread + capture->frames);
    }
    if (options->node != 0 && !seen->chosen_node_seen) {
        return g_strdup_printf("Node %s never appears in the log. Record its login, or its "
                               "answer to a global Verify Node ID.",
                               node_id_format(options->node, node));
    }
    return NULL;
}

static void explain(result_requirement *requirement, const char *reason, const char *remedy)
{
    g_free(requirement->reason);
    g_free(requirement->remedy);
    requirement->reason = g_strdup(reason);
    requirement->remedy = g_strdup(remedy);
}

static void explain_untested(const capture_summary *capture, result_requirement *requirement)
{
    static const char run_it[] = "Test the node itself with `lccspec run`.";
    if (requirement->inapplicable || requirement->inherent || requirement->remedy != NULL) {
        return;
    }
    const monitor_rule *rule = monitor_rule_for(all_protocols, requirement->id);
    if (rule == NULL) {
        explain(requirement, "A log cannot show it.", run_it);
    } else if (capture->rebuilt.count == capture->frames && !words_can_show(requirement->id)) {
        explain(requirement, "JMRI's words do not show it.",
                "Tick \"Show raw data\" in its monitor window, and record again.");
    } else if (capture->timed_frames > 0 || !rule->timed) {
        explain(requirement, "Nothing in this log exercises it.", run_it);
    } else if (capture->times_ambiguous) {
        explain(requirement, "The log's times can be read in two ways.",
                "Give --times elapsed or --times delta.");
    } else {
        explain(requirement, "The log has no times.",
                "Record with `candump -L -x -d can0,0:0,#FFFFFFFF`, or tick \"Show timestamps\" in "
                "JMRI.");
    }
}

void observations_report(const observations *seen, const check_options *options, run_result *result)
{
    const capture_summary *capture = &seen->capture;
    note_contents(seen, result);
    capture_add_notes(capture, result->notes);
    note_marks(capture, options->tester, result);
    result->frames_read = capture->frames;
    result->untimed = capture->timed_frames == 0;
    result->stopped = why_stopped(seen, options);
    for (guint i = 0; i < result->requirements->len; i++) {
        explain_untested(capture, result->requirements->pdata[i]);
    }
}
