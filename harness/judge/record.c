#include "harness/judge/record.h"

#include "harness/play/player.h"
#include "harness/play/shared_window.h"
#include "harness/wire/describe.h"

#include <string.h>

/* In real time each failing case costs seconds, and tells little that is new. */
enum { MOST_FAILED_CASES = 4, MOST_START_UP_FRAMES = 2000 };

const char *protocol_absence(const bench *owner, const char *protocol)
{
    if (is_gateway_protocol(protocol)) {
        return owner->link->segments > 1 ? NULL : "The device has one link, so it is no gateway.";
    }
    if (owner->across.nodeless) {
        return "The device passes frames between its links, and has no node of its own.";
    }
    if (protocol == NULL) {
        return NULL;
    }
    return (owner->device.protocols & protocol_flag(protocol)) != 0
               ? NULL
               : "The node's Protocol Support Reply does not claim this protocol.";
}

static const char *missing_feature(bench *owner, step_list steps)
{
    const char *missing = NULL;
    for (size_t i = 0; i < steps.count && missing == NULL; i++) {
        const step *at = &steps.items[i];
        if (at->kind == STEP_EXTENSION && !bench_offers(owner, at->feature)) {
            return at->feature;
        }
        missing = missing_feature(owner, at->body);
        missing = missing != NULL ? missing : missing_feature(owner, at->otherwise);
        for (size_t j = 0; j < at->frame_count && missing == NULL; j++) {
            missing = missing_feature(owner, at->frames[j].then);
        }
    }
    return missing;
}

static bool offers_features(bench *owner, const scenario *script, const scenario_case *variant)
{
    const char *feature = missing_feature(owner, variant->steps);
    if (feature == NULL) {
        return true;
    }
    const bool fault = g_str_has_prefix(feature, "fault");
    g_autofree char *reason = g_strdup_printf(
        fault ? "It needs '%s' below the frame level, which this bench cannot cause."
              : "The node must start traffic itself ('%s'), and this bench cannot make it.",
        feature);
    g_autofree char *remedy =
        g_strdup_printf("Run the stack through lockstep: with the extension '%s'%s.", feature,
                        fault ? "" : ", or give a command for it under `actions` in the profile");
    find_for_all(owner, script, VERDICT_NOT_TESTED, reason, remedy);
    return false;
}

static bool applies(bench *owner, const scenario *script)
{
    bool in_edition = script->covers.count == 0;
    for (size_t i = 0; i < script->covers.count; i++) {
        in_edition |= requirement_in_edition(script->covers.items[i], owner->result->edition);
    }
    const char *absence = protocol_absence(owner, script->protocol);
    if (!in_edition) {
        find_for_all(owner, script, VERDICT_NOT_APPLICABLE, "It is not in this edition.", NULL);
    } else if (absence != NULL && !owner->device.protocols_known &&
               protocol_flag(script->protocol) != 0) {
        find_for_all(owner, script, VERDICT_NOT_TESTED,
                     "The node gave no Protocol Support Reply to say whether this applies.", NULL);
    } else if (absence != NULL) {
        find_for_all(owner, script, VERDICT_NOT_APPLICABLE, absence, NULL);
    } else if (script->needs_automatic_reset && !reset_is_automatic(owner)) {
        find_for_all(owner, script, VERDICT_NOT_TESTED, "It needs resets that take no person.",
                     "Give --reset run:COMMAND, spawn:COMMAND or datagram.");
    } else if (script->needs_automatic_reset && script->leaves_silent &&
               !reset_is_unfailing(owner)) {
        find_for_all(owner, script, VERDICT_NOT_TESTED,
                     "It may silence the node, which a restart datagram would then not reach.",
                     "Give --reset run:COMMAND or spawn:COMMAND.");
    } else {
        return true;
    }
    return false;
}

static void copy_frames(bench *owner, size_t start, size_t end)
{
    g_autoptr(GString) meaning = g_string_new(NULL);
    for (size_t i = start; i < MIN(owner->trace->len, end); i++) {
        const traced_frame *traced = trace_at(owner->trace, i);
        const olcb_frame *frame = &traced->bus.frame;
        const bool of_device = traced->by_dut || owner->link->exclusive;
        g_string_truncate(meaning, 0);
        frame_describe(frame, meaning);
        result_frame copy = {.time_us = traced->bus.time_us,
                             .id = frame->id,
                             .standard = (frame->flags & OLCB_FRAME_STANDARD) != 0,
                             .remote = (frame->flags & OLCB_FRAME_REMOTE) != 0,
                             .length = frame->length,
                             .segment = traced->bus.segment,
                             .sender = traced->bus.origin == ORIGIN_TESTER ? SENDER_TESTER
                                       : of_device                         ? SENDER_DEVICE
                                                                           : SENDER_OTHER,
                             .meaning = g_strndup(meaning->str, meaning->len)};
        memcpy(copy.data, frame->data, frame->length);
        g_array_append_val(owner->record->frames, copy);
    }
}

static void close_record(bench *owner)
{
    owner->first_number += owner->trace->len;
    g_array_set_size(owner->trace, 0);
    owner->record = NULL;
}

/* What a failure cut short has no evidence, and says so. */
static void explain_unreached(bench *owner, const scenario *script)
{
    for (size_t i = 0; i < script->covers.count; i++) {
        bool found = false;
        for (size_t j = 0; j < owner->record->findings->len; j++) {
            const result_finding *finding =
                &g_array_index(owner->record->findings, result_finding, j);
            found |= g_strcmp0(finding->requirement, script->covers.items[i]->id) == 0;
        }
        if (!found) {
            findings_add(owner, script->covers.items[i]->id, VERDICT_NOT_TESTED,
                         "%s ended before it got this far.", script->id)
                ->finding.remedy = g_strdup("Mend what ended it.");
        }
    }
}

case_result record_scenario(bench *owner, const scenario *script, result_scenario *record,
                            bool fail_fast)
{
    const size_t most_failed = fail_fast                   ? 1
                               : owner->link->virtual_time ? SIZE_MAX
                                                           : MOST_FAILED_CASES;
    case_result worst = CASE_PLAYED;
    size_t failed = 0;
    owner->record = record;
    commit_unrepeatable(owner);
    owner->across.playing = is_gateway_protocol(script->protocol) && owner->link->segments > 1;
    const size_t count = applies(owner, script) ? script->case_count : 0;
    for (size_t i = 0; i < count && failed < most_failed && worst != CASE_KILLED_DEVICE &&
                       owner->state != BENCH_STOPPED;
         i++) {
        if (offers_features(owner, script, &script->cases[i])) {
            const case_result outcome = judge_case(owner, script, &script->cases[i]);
            failed += outcome != CASE_PLAYED;
            worst = MAX(worst, outcome);
        }
    }
    findings_commit(owner, owner->findings);
    explain_unreached(owner, script);
    findings_commit(owner, owner->findings);
    copy_frames(owner, 0, SIZE_MAX);
    close_record(owner);
    return worst;
}

bool record_sharing_window(bench *owner, const GPtrArray *scripts)
{
    g_autofree size_t *starts = g_new0(size_t, scripts->len);
    if (!play_with_shared_window(owner, scripts, starts)) {
        return false;
    }
    const scenario *last = scripts->pdata[scripts->len - 1];
    g_autofree char *shared =
        g_strdup_printf("Its silent window and the proof of life are at the end of %s.", last->id);
    for (size_t i = 0; i < scripts->len; i++) {
        const scenario *script = scripts->pdata[i];
        owner->record = result_add_scenario(owner->result, script->id, script->title);
        commit_unrepeatable(owner);
        find_for_all(owner, script, VERDICT_PASS, shared, NULL);
        findings_commit(owner, owner->findings);
        copy_frames(owner, i == 0 ? 0 : starts[i], script == last ? SIZE_MAX : starts[i + 1]);
    }
    close_record(owner);
    return true;
}

void record_start_up(bench *owner)
{
    size_t kept = MOST_START_UP_FRAMES;
    owner->record = result_add_scenario(owner->result, "start-up", "Finding the device");
    commit_unrepeatable(owner);
    /* A device that could not be tested has earned no pass. */
    GArray *findings = owner->record->findings;
    for (guint i = findings->len; i-- > 0;) {
        const result_finding *finding = &g_array_index(findings, result_finding, i);
        kept = MAX(kept, (size_t)(MAX(finding->frame, finding->cause) + 1));
        if (finding->verdict == VERDICT_PASS) {
            g_array_remove_index(findings, i);
        }
    }
    copy_frames(owner, 0, kept);
    close_record(owner);
}
