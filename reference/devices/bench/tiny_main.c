#include "board.h"

#include <devices/tiny_node.h>

int main(void)
{
    static tiny_node device;
    tiny_node_start(&device, BOARD_NODE_ID, 1);
    for (;;) {
        board_poll(&device.link);
    }
}
