/* Ten controllers, each always with a frame to send, on a 125 kbit/s bus. */
#include "harness/sim/bits/bit_bus.h"

#include <stdio.h>

enum { CONTROLLERS = 10, VIRTUAL_SECONDS = 60, RUNS = 3, TARGET_SPEED = 20 };

typedef struct {
    GRand *random;
    can_controller controller;
    uint32_t index;
    unsigned sent;
    unsigned errors;
} busy_node;

static void refill(void *context, can_events events)
{
    busy_node *node = context;
    node->sent += (events & CAN_EVENT_SENT) != 0;
    node->errors += (events & CAN_EVENT_ERROR) != 0;
    if (!node->controller.pending) {
        can_message message = {.id = (g_rand_int(node->random) >> 7) << 4 | node->index,
                               .flags = CAN_MESSAGE_EXTENDED,
                               .dlc = (uint8_t)g_rand_int_range(node->random, 0, 9)};
        for (size_t i = 0; i < message.dlc; i++) {
            message.data[i] = (uint8_t)g_rand_int(node->random);
        }
        can_controller_send(&node->controller, &message);
    }
}

/* Virtual seconds in one real second; 0 if the bus had errors. */
static double measure(void)
{
    g_autoptr(bit_bus) bus = bit_bus_new(125000, 125000);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    busy_node nodes[CONTROLLERS];
    for (uint32_t i = 0; i < CONTROLLERS; i++) {
        nodes[i] = (busy_node){.random = random, .index = i};
        can_controller_init(&nodes[i].controller, &(can_config){.bus_is_idle = true});
        bit_bus_attach(bus, &nodes[i].controller, refill, &nodes[i]);
        refill(&nodes[i], 0);
    }
    const gint64 start_us = g_get_monotonic_time();
    while (bit_bus_run(bus, VIRTUAL_SECONDS * INT64_C(1000000000)) != 0) {
    }
    const double speed =
        (double)VIRTUAL_SECONDS * 1e6 / (double)(g_get_monotonic_time() - start_us);
    unsigned sent = 0;
    unsigned errors = 0;
    for (size_t i = 0; i < CONTROLLERS; i++) {
        sent += nodes[i].sent;
        errors += nodes[i].errors;
    }
    printf("%d controllers, %d s of a full bus, %u frames, %u errors: %.1f times real time\n",
           CONTROLLERS, VIRTUAL_SECONDS, sent, errors, speed);
    return errors == 0 ? speed : 0;
}

int main(void)
{
    double best = 0;
    for (int i = 0; i < RUNS; i++) {
        const double speed = measure();
        best = MAX(best, speed);
    }
    printf("best %.1f; the target is %d or more\n", best, TARGET_SPEED);
    return best >= (double)TARGET_SPEED ? 0 : 1;
}
