/* A gs_usb adapter for a guest with dummy_hcd and FunctionFS, so that the kernel's own driver runs.
 * Its bus is GridConnect on stdin and stdout, and the line "bus-off" puts it off that bus. Like
 * candleLight, it echoes a frame on taking it, and cannot be restarted. */
#include "harness/wire/gridconnect.h"

#include <fcntl.h>
#include <linux/can.h>
#include <linux/can/error.h>
#include <linux/usb/functionfs.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    uint32_t echo_id;
    uint32_t can_id;
    uint8_t length;
    uint8_t channel;
    uint8_t flags;
    uint8_t reserved;
    uint8_t data[OLCB_FRAME_BYTES];
} host_frame;

enum { ASK_CONFIGURATION = 5, REQUEST_BYTES = 64, RETRY_US = 10000 };

#define NO_ECHO UINT32_MAX

static int to_host;
static int from_host;

/* An endpoint refuses data while the interface is down; a real adapter drops it too. */
static bool put(int endpoint, const void *data, size_t size)
{
    return write(endpoint, data, size) == (ssize_t)size;
}

static void *transmit(void *unused)
{
    for (;;) {
        host_frame sent;
        char text[GRIDCONNECT_SIZE];
        if (read(from_host, &sent, sizeof sent) != sizeof sent) {
            usleep(RETRY_US);
            continue;
        }
        olcb_frame frame = {
            .id = sent.can_id & CAN_EFF_MASK,
            .length = sent.length,
            .flags = (uint8_t)(((sent.can_id & CAN_EFF_FLAG) != 0 ? 0 : OLCB_FRAME_STANDARD) |
                               ((sent.can_id & CAN_RTR_FLAG) != 0 ? OLCB_FRAME_REMOTE : 0))};
        memcpy(frame.data, sent.data, sizeof frame.data);
        gridconnect_format(&frame, text);
        put(to_host, &sent, sizeof sent);
        dprintf(STDOUT_FILENO, "%s\n", text);
    }
    return unused;
}

static void *receive(void *unused)
{
    char line[2 * GRIDCONNECT_SIZE];
    olcb_frame frame;
    while (fgets(line, sizeof line, stdin) != NULL) {
        host_frame heard = {.echo_id = NO_ECHO};
        if (strcmp(line, "bus-off\n") == 0) {
            heard.can_id = CAN_ERR_FLAG | CAN_ERR_BUSOFF;
            heard.length = CAN_ERR_DLC;
        } else if (gridconnect_parse(line, strcspn(line, "\n"), &frame) == NULL) {
            heard.can_id = frame.id | CAN_EFF_FLAG;
            heard.length = frame.length;
            memcpy(heard.data, frame.data, sizeof heard.data);
        } else {
            continue;
        }
        put(to_host, &heard, sizeof heard);
    }
    return unused;
}

/* One vendor's interface, with a bulk endpoint each way. */
static bool describe(int control)
{
    static const uint8_t function[] = {9, 4,  0, 0, 2, 255, 255, 255, 0,  7, 5, 0x81,
                                       2, 32, 0, 0, 7, 5,   2,   2,   32, 0, 0};
    static const uint32_t strings[] = {FUNCTIONFS_STRINGS_MAGIC, 16, 0, 0};
    uint32_t descriptors[10] = {FUNCTIONFS_DESCRIPTORS_MAGIC_V2, 16 + sizeof function,
                                FUNCTIONFS_HAS_FS_DESC, 3};
    memcpy(descriptors + 4, function, sizeof function);
    return put(control, descriptors, descriptors[1]) && put(control, strings, sizeof strings);
}

static bool answer(int control, const struct usb_ctrlrequest *request)
{
    static const uint32_t configuration[REQUEST_BYTES / 4] = {0, 2, 1};
    static const uint32_t timing_limits[REQUEST_BYTES / 4] = {0, 48000000, 1, 16,   1,
                                                              8, 4,        1, 1024, 1};
    char ignored[REQUEST_BYTES];
    const size_t size = request->wLength < REQUEST_BYTES ? request->wLength : REQUEST_BYTES;
    if ((request->bRequestType & USB_DIR_IN) == 0) {
        return read(control, ignored, size) >= 0;
    }
    return put(control, request->bRequest == ASK_CONFIGURATION ? configuration : timing_limits,
               size);
}

int main(void)
{
    const int control = open("/ffs/ep0", O_RDWR);
    pthread_t thread;
    if (!describe(control)) {
        perror("candlelight: /ffs/ep0");
        return EXIT_FAILURE;
    }
    to_host = open("/ffs/ep1", O_RDWR);
    from_host = open("/ffs/ep2", O_RDWR);
    pthread_create(&thread, NULL, transmit, NULL);
    pthread_create(&thread, NULL, receive, NULL);
    for (struct usb_functionfs_event event; read(control, &event, sizeof event) > 0;) {
        if (event.type == FUNCTIONFS_SETUP) {
            answer(control, &event.u.setup);
        }
    }
    return EXIT_FAILURE;
}
