/* The reference stack behind a controller with a busy transmitter. Its arguments are a driver, and
 * "instant" for a transmitter that is never busy. */
#include <lccspec/lockstep.h>
#include <olcb/olcb.h>
#include <string.h>

enum { MAILBOXES = 3 };

static enum {
    DRIVER_SOUND,
    DRIVER_HASTY,  /* takes a frame as sent once it is in a mailbox */
    DRIVER_LOSING, /* drops a reply that finds the transmitter busy */
} driver;
static olcb_link stack;

static void receive(const lccspec_frame *arrived)
{
    olcb_frame frame = {.id = arrived->id, .length = arrived->length};
    memcpy(frame.data, arrived->data, sizeof frame.data);
    frame.flags |= arrived->standard ? OLCB_FRAME_STANDARD : 0;
    frame.flags |= arrived->remote ? OLCB_FRAME_REMOTE : 0;
    olcb_link_receive(&stack, &frame, (olcb_time)lccspec_now_us());
}

static void sent(void)
{
    if (driver == DRIVER_SOUND) {
        olcb_link_sent(&stack, (olcb_time)lccspec_now_us());
    }
}

static uint64_t advance(uint64_t now_us)
{
    olcb_frame frame;
    while (lccspec_frames_waiting() < MAILBOXES) {
        if (!olcb_link_next(&stack, &frame, (olcb_time)now_us)) {
            const olcb_time idle_us = olcb_link_idle_time(&stack);
            return idle_us == OLCB_NEVER ? LCCSPEC_NEVER : now_us + idle_us;
        }
        if (driver != DRIVER_LOSING || olcb_frame_destination(&frame) == 0 ||
            lccspec_frames_waiting() == 0) {
            lccspec_send(frame.id, frame.data, frame.length);
        }
        if (driver != DRIVER_SOUND) {
            olcb_link_sent(&stack, (olcb_time)now_us);
        }
    }
    return LCCSPEC_NEVER;
}

int main(int argc, char **argv)
{
    static olcb_slot slot;
    static olcb_node node;
    static olcb_frame queue[4];
    static const olcb_node_config config = {.id = 0x02010D4C4302, .queue = queue, .queue_size = 4};
    if (argc > 1 && strcmp(argv[1], "sound") != 0) {
        driver = strcmp(argv[1], "hasty") == 0 ? DRIVER_HASTY : DRIVER_LOSING;
    }
    olcb_link_init(&stack, config.id, &slot, 1, 0);
    olcb_node_init(&node, &stack, &config);
    return lccspec_serve(&(lccspec_device){
        .receive = receive, .advance = advance, .busy_transmitter = argc < 3, .sent = sent});
}
