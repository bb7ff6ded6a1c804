#include "board.h"

#include <devices/small_node.h>

int main(void)
{
    static const olcb_node_info info = {.manufacturer = "lccspec", .model = "Small node"};
    static small_node device;
    for (;;) {
        small_node_start(&device, BOARD_NODE_ID, 1, &info);
        while (!device.receiver.restart_due) {
            small_node_poll_input(&device, BOARD->input != 0);
            board_poll(&device.base.link);
            BOARD->output = device.output;
        }
    }
}
