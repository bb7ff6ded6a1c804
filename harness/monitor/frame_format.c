/* Rules that one frame keeps or breaks by its form: FT 4, 6.1, 6.2.7 and 6.3, and MN 7.3.1.2. */
#include "harness/monitor/groups.h"

static bool is_error_report(const olcb_frame *frame)
{
    const uint16_t code = olcb_frame_variable(frame);
    return code >= OLCB_CONTROL_EIR0 && code <= OLCB_CONTROL_EIR3;
}

bool is_reserved_control(const olcb_frame *frame)
{
    return olcb_frame_is_control(frame) && !olcb_frame_is_cid(frame) &&
           message_type_of_frame(frame) == NULL;
}

/* Other protocols may share the segment, so only the bench shows whose standard frame it is. */
void judge_foreign_frame(bus_monitor *monitor)
{
    const olcb_frame *frame = &monitor->frame->frame;
    alias_record *alias = alias_of(monitor, olcb_frame_source(frame));
    if ((frame->flags & OLCB_FRAME_STANDARD) != 0) {
        /* Whoever sent it, nothing shows from now on that the node sends none. */
        tally_of(monitor, &rule_extended_frames)->broken = true;
        monitor->has_standard_frames = true;
        if (sender_is_certain(monitor) && !monitor->options.shared) {
            const breach what = {.rule = &rule_extended_frames,
                                 .advice = !monitor->options.error_free,
                                 .node = monitor->options.node};
            report_breach(alias, what, "a standard frame was sent");
        }
    } else if (alias->entry->phase != ALIAS_UNKNOWN || sender_is_certain(monitor)) {
        report_malformed(alias, &rule_no_remote_frames, "a remote frame was sent");
    }
}

static void judge_error_report(bus_monitor *monitor, alias_record *alias)
{
    if (monitor->options.error_free && monitor->now_us >= monitor->fault_until_us) {
        report_malformed(alias, &rule_error_reports, "the bus has had no fault");
    }
}

static bool judge_control(bus_monitor *monitor, alias_record *alias)
{
    const olcb_frame *frame = &monitor->frame->frame;
    if (!require_that(alias, &rule_no_reserved_control, !is_reserved_control(frame),
                      "a reserved control frame was sent")) {
        return false;
    }
    if (olcb_frame_is_cid(frame) || olcb_frame_is(frame, OLCB_CONTROL_RID)) {
        require_that(alias, &rule_empty_control_frames, frame->length == 0,
                     "the frame carries data");
        return true;
    }
    const message_type *type = message_type_of_frame(frame);
    require_that(alias, &rule_control_frame_node_id,
                 frame->length == type->shortest || frame->length == type->longest,
                 "the data is not six bytes long");
    if (is_error_report(frame)) {
        judge_error_report(monitor, alias);
    }
    return true;
}

bool judge_frame_format(bus_monitor *monitor, alias_record *alias)
{
    const olcb_frame *frame = &monitor->frame->frame;
    const unsigned format = olcb_frame_format(frame);
    if (olcb_frame_is_cid(frame) && format < LAST_CID && alias->entry->phase == ALIAS_UNKNOWN) {
        return false; /* another protocol's */
    }
    if (!monitor->has_standard_frames) {
        report_held(alias, &rule_extended_frames);
    }
    report_held(alias, &rule_no_remote_frames);
    require_that(alias, &rule_top_bit_sent, (frame->id & OLCB_HEADER_RESERVED_BIT) != 0,
                 "the top bit of the header is 0");
    if (alias->alias != 0 || (alias->entry->phase == ALIAS_UNKNOWN)) {
        require_that(alias, &rule_source_not_zero, alias->alias != 0, "the source alias is 000");
    }
    if (olcb_frame_is_control(frame)) {
        return judge_control(monitor, alias);
    }
    return require_that(alias, &rule_no_reserved_format, format != 0 && format != 6,
                        "a reserved frame format was sent");
}
