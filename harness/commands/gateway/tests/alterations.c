/* The faults of conformance/gateway-faults.yaml, and legal ways to differ from the reference. */
#include "harness/commands/gateway/tests/altered.h"

#include <olcb/message.h>

static bool is_mti(const bus_frame *frame, uint16_t mti)
{
    return olcb_frame_mti(&frame->frame) == mti;
}

static bool drop(altered_link *self, bus_frame *frame)
{
    return !altered_concerns(self, frame);
}

static bool drop_on_first(altered_link *self, bus_frame *frame)
{
    return frame->segment == 1 || drop(self, frame);
}

static bool drop_on_second(altered_link *self, bus_frame *frame)
{
    return frame->segment == 0 || drop(self, frame);
}

static bool drop_if_empty(altered_link *self, bus_frame *frame)
{
    return frame->frame.length > 0 || drop(self, frame);
}

static bool drop_unless_empty(altered_link *self, bus_frame *frame)
{
    return frame->frame.length == 0 || drop(self, frame);
}

static bool drop_after_ten(altered_link *self, bus_frame *frame)
{
    return drop_on_second(self, frame) || ++self->memory.count <= 10;
}

static bool drop_once_simple(altered_link *self, bus_frame *frame)
{
    self->memory.count += is_mti(frame, OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE);
    return self->memory.count == 0 || drop(self, frame);
}

static bool drop_routed_events(altered_link *self, bus_frame *frame)
{
    return frame->frame.data[0] != 0x01 || drop(self, frame);
}

static bool drop_questions(altered_link *self, bus_frame *frame)
{
    return !is_mti(frame, OLCB_MTI_VERIFY_NODE_ADDRESSED) && drop(self, frame);
}

static bool pad(altered_link *self, bus_frame *frame)
{
    frame->frame.length = altered_concerns(self, frame) ? OLCB_FRAME_BYTES : frame->frame.length;
    return true;
}

static bool clear_flags(altered_link *self, bus_frame *frame)
{
    frame->frame.data[0] &= altered_concerns(self, frame) ? 0x0F : 0xFF;
    return true;
}

static bool misaddress(altered_link *self, bus_frame *frame)
{
    if (altered_concerns(self, frame) && olcb_frame_format(&frame->frame) == OLCB_FORMAT_MESSAGE) {
        frame->frame.data[1] ^= 0x10;
    } else if (altered_concerns(self, frame)) {
        frame->frame.id ^= 0x10000;
    }
    return true;
}

static bool repeat(altered_link *self, bus_frame *frame)
{
    if (altered_concerns(self, frame)) {
        altered_add(self, frame, frame->segment, 0);
    }
    return true;
}

static bool reflect(altered_link *self, bus_frame *frame)
{
    if (altered_concerns(self, frame)) {
        altered_add(self, frame, 1U - frame->segment, 0);
    }
    return true;
}

static bool delay(altered_link *self, const bus_frame *frame, int64_t delay_us)
{
    if (altered_concerns(self, frame)) {
        altered_add(self, frame, frame->segment, delay_us);
    }
    return !altered_concerns(self, frame);
}

static bool delay_a_little(altered_link *self, bus_frame *frame)
{
    return delay(self, frame, MILLISECONDS(5));
}

static bool delay_on_second(altered_link *self, bus_frame *frame)
{
    return frame->segment == 0 || delay(self, frame, MILLISECONDS(800));
}

/* A message that starts while another is unfinished is ignored. */
static bool one_buffer(altered_link *self, bus_frame *frame)
{
    const olcb_part part = olcb_fragment_part(&frame->frame);
    const olcb_alias source = olcb_frame_source(&frame->frame);
    unsigned *holder = &self->memory.count;
    if (!altered_concerns(self, frame) || part == OLCB_PART_ONLY) {
        return true;
    }
    *holder = *holder == 0 && part == OLCB_PART_FIRST ? source : *holder;
    const bool holds = *holder == source;
    *holder = holds && part == OLCB_PART_LAST ? 0 : *holder;
    return holds;
}

static bool one_alias_table(altered_link *self, bus_frame *frame)
{
    bool *on_first = &self->memory.aliases[olcb_frame_source(&frame->frame)];
    *on_first |= frame->segment == 0;
    return frame->segment == 0 || !*on_first;
}

static bool acknowledge(altered_link *self, bus_frame *frame)
{
    const olcb_frame *heard = &frame->frame;
    if (is_mti(frame, OLCB_MTI_DATAGRAM) && olcb_part_ends(olcb_fragment_part(heard))) {
        bus_frame reply = {0};
        olcb_message_start(&reply.frame, OLCB_MTI_DATAGRAM_RECEIVED_OK,
                           olcb_frame_destination(heard), olcb_frame_source(heard));
        altered_add(self, &reply, frame->segment, MILLISECONDS(5));
    }
    return true;
}

#define KIND(kind) kind, 0xFFFF
#define MTI(mti) KIND(OLCB_KIND_MESSAGE + (mti))
#define FORMAT(format) (8 + (format)) << 12, 0xF000
#define CHECKS 0x4000, 0xC000
#define MESSAGES OLCB_KIND_MESSAGE, 0xF000
#define MESSAGES_AND_DATAGRAMS 0x8000, 0x8000
#define ALL 0, 0

const alteration alterations[] = {
    {"drops-unknown-global", "", MTI(0x6E0), .sends = drop},
    {"verify-goes-one-way", "", MTI(OLCB_MTI_VERIFY_NODE_GLOBAL), .sends = drop_on_first},
    {"pads-globals", "", MTI(0x030), .sends = pad},
    {"drops-unknown-addressed", "", MTI(0xE48), .sends = drop},
    {"misaddresses-messages", "", MTI(0x068), .sends = misaddress},
    {"clears-frame-flags", "", MTI(0xE48), .sends = clear_flags},
    {"drops-middle-frames", "", FORMAT(OLCB_FORMAT_DATAGRAM_MIDDLE), .sends = drop},
    {"misaddresses-datagrams", "", FORMAT(OLCB_FORMAT_DATAGRAM_ONLY), .sends = misaddress},
    {"drops-streams", "", FORMAT(OLCB_FORMAT_STREAM), .sends = drop},
    {"misaddresses-streams", "", FORMAT(OLCB_FORMAT_STREAM), .sends = misaddress},
    {"forwards-twice", "", MTI(OLCB_MTI_IDENTIFY_PRODUCER), .sends = repeat},
    {"reflects", "", MTI(OLCB_MTI_IDENTIFY_PRODUCER), .sends = reflect},
    {"slow", "", MTI(OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY), .sends = delay_on_second},
    {"never-asks", "", KIND(OLCB_CONTROL_AME), .sends = drop_questions},
    {"ignores-ranges", "filter-events", MTI(OLCB_MTI_CONSUMER_RANGE_IDENTIFIED), .hears = drop},
    {"ignores-invalid-consumers", "filter-events", MTI(OLCB_MTI_CONSUMER_IDENTIFIED_INVALID),
     .hears = drop},
    {"filters-routed-events", "", MTI(OLCB_MTI_EVENT_REPORT), .sends = drop_routed_events},
    {"drops-payloads", "", MTI(OLCB_MTI_EVENT_PAYLOAD_MIDDLE), .sends = drop},
    {"filters-learn-event", "", MTI(OLCB_MTI_LEARN_EVENT), .hears = drop_once_simple},
    {"filters-addressed", "", MTI(OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY), .sends = drop_on_second},
    {"stays-simple", "filter-simple", MTI(OLCB_MTI_INITIALIZATION_COMPLETE),
     .hears = drop_once_simple},
    {"drops-simple-announcements", "", MTI(OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE), .sends = drop},
    {"one-message-buffer", "", MESSAGES, .hears = one_buffer},
    {"one-shared-buffer", "", MESSAGES_AND_DATAGRAMS, .hears = one_buffer},
    {"interleaves", "", MTI(OLCB_MTI_EVENT_PAYLOAD_LAST), .sends = delay_a_little},
    {"reorders", "", MTI(OLCB_MTI_IDENTIFY_PRODUCER), .sends = delay_a_little},
    {"no-defence", "", CHECKS, .hears = drop},
    {"no-defence-on-second", "", CHECKS, .hears = drop_on_second},
    {"ignores-collisions", "", KIND(OLCB_CONTROL_RID), .hears = drop},
    {"no-amr-on-second", "", KIND(OLCB_CONTROL_AMR), .sends = drop_on_second},
    {"ignores-amr", "", KIND(OLCB_CONTROL_AMR), .hears = drop},
    {"ignores-global-ame", "", KIND(OLCB_CONTROL_AME), .hears = drop_if_empty},
    {"no-ame-for-proxies", "", KIND(OLCB_CONTROL_AME), .hears = drop_unless_empty},
    {"ten-nodes", "", MTI(OLCB_MTI_INITIALIZATION_COMPLETE), .hears = drop_after_ten},
    {"leaks-checks", "", CHECKS, .leaks = true},
    {"leaks-error-reports", "", KIND(OLCB_CONTROL_EIR0), .leaks = true},
    {"one-alias-table", "", ALL, .hears = one_alias_table},
    {"proxies-without-amd", "", KIND(OLCB_CONTROL_AMD), .sends = drop_on_second},

    {"bridge", "", ALL, .hears = drop, .sends = drop, .leaks = true},
    {"no-enquiry-at-start", "", KIND(OLCB_CONTROL_AME), .sends = drop},
    {"acknowledges-datagrams", "", MTI(OLCB_MTI_DATAGRAM_RECEIVED_OK), .hears = acknowledge,
     .sends = drop},
    {"dead", "", ALL, .sends = drop},
    {.name = NULL}};
