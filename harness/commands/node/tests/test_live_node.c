#include "harness/commands/node/node_drivers.h"
#include "test_main.h"

/* Echoes each frame at once, but for the one that it loses. */
typedef struct {
    bus_link link;
    int64_t now_us;
    unsigned lose_number;
    bool echo_due;
    GArray *sent; /* of bus_frame */
} lossy_link;

static void lossy_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    lossy_link *self = (lossy_link *)link;
    const bus_frame sent = {
        .frame = *frame, .time_us = self->now_us, .origin = ORIGIN_TESTER, .segment = segment};
    g_array_append_val(self->sent, sent);
    self->echo_due = true;
}

static link_status lossy_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    lossy_link *self = (lossy_link *)link;
    if (self->echo_due) {
        self->echo_due = false;
        event->frame = g_array_index(self->sent, bus_frame, self->sent->len - 1);
        return self->sent->len == self->lose_number ? LINK_TROUBLE : LINK_FRAME;
    }
    self->now_us = deadline_us;
    return deadline_us == TIME_NEVER ? LINK_LOST : LINK_TIMEOUT;
}

static int64_t lossy_now(const bus_link *link)
{
    return ((const lossy_link *)link)->now_us;
}

static void a_lost_echo_restarts_the_reservation_and_the_wait_has_a_margin(void)
{
    static const link_operations operations = {
        .send = lossy_send, .receive = lossy_receive, .now = lossy_now};
    g_autoptr(GArray) sent = g_array_new(FALSE, FALSE, sizeof(bus_frame));
    lossy_link lossy = {.link.operations = &operations, .lose_number = 2, .sent = sent};
    const device_options options = {.id = DEVICE_DEFAULT_ID, .minimal = true};
    const char *cause = NULL;
    CU_ASSERT_EQUAL(live_node_run(&lossy.link, &options, &cause), LINK_LOST);
    CU_ASSERT_EQUAL_FATAL(sent->len, 2 + 7);
    const bus_frame *login = &g_array_index(sent, bus_frame, 2);
    CU_ASSERT_EQUAL(olcb_frame_format(&login[0].frame), 7);
    CU_ASSERT(olcb_frame_is(&login[4].frame, OLCB_CONTROL_RID));
    CU_ASSERT(login[4].time_us - login[3].time_us >= MILLISECONDS(210));
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(a_lost_echo_restarts_the_reservation_and_the_wait_has_a_margin), CU_TEST_INFO_NULL};
