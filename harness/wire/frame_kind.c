#include "harness/wire/frame_kind.h"

#include "harness/wire/message_table.h"
#include "harness/wire/parts.h"

#include <string.h>

frame_kind frame_kind_of(const olcb_frame *frame)
{
    if (!olcb_frame_is_openlcb(frame)) {
        const bool standard = (frame->flags & OLCB_FRAME_STANDARD) != 0;
        return (frame_kind){standard ? "standard frame" : "remote frame", "FT", true};
    }
    if (olcb_frame_is_cid(frame)) {
        return (frame_kind){"CID", "FT", false};
    }
    const message_type *type = message_type_of_frame(frame);
    if (type != NULL) {
        return (frame_kind){type->title, type->standard, false};
    }
    if (olcb_frame_is_control(frame)) {
        return (frame_kind){"reserved control frame", "FT", true};
    }
    if (frame_is_addressed_message(frame)) {
        return (frame_kind){"unknown addressed message", "MN", false};
    }
    message_view view;
    return (frame_kind){frame_view(frame, &view) ? "unknown global message" : "reserved frame type",
                        "MN", true};
}

bool frames_are_alike(const olcb_frame *one, const olcb_frame *other)
{
    return strcmp(frame_kind_of(one).name, frame_kind_of(other).name) == 0 &&
           (!olcb_frame_is_openlcb(one) || one->length == other->length);
}
