/* Event Transport. */
#include "harness/monitor/event_book.h"
#include "harness/protocols/protocols.h"

static void check_range(const check_argument *arguments, const check_listener *listener)
{
    if (arguments[0].length != OLCB_EVENT_ID_BYTES || arguments[1].length != OLCB_EVENT_ID_BYTES) {
        check_report(listener, NULL, "an Event ID or a range is not eight bytes long");
        return;
    }
    const olcb_event_id event = olcb_get_bytes(arguments[0].bytes, OLCB_EVENT_ID_BYTES);
    const olcb_event_id range = olcb_get_bytes(arguments[1].bytes, OLCB_EVENT_ID_BYTES);
    const bool within = ((event ^ range) & ~event_range_mask(range)) == 0;
    check_report(listener, NULL, within ? NULL : "the event is outside the range");
}

static const named_check checks[] = {
    {"event-is-in-range", (const char *const[]){"event", "range", NULL},
     (const char *const[]){NULL}, check_range},
    {0},
};

const protocol_rules events_rules = {.standard = "EV", .checks = checks};
