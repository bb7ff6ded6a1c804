/* busy_layout LINES [SEED]: writes the `candump -L` log of a full bus of 100 conforming nodes. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 100, EVENTS = 8, ALIASES = 0x1000, NOBODY = -1 };
enum { RESERVATION_US = 210000, BIT_US = 8, FRAME_BITS = 72, BYTE_BITS = 9 };

typedef struct {
    uint64_t lines_left;
    uint64_t random;
    uint64_t now_us;
    unsigned alias[NODES];
    bool taken[ALIASES];
    int logging_in; /* the node that waits to send RID, or NOBODY */
    uint64_t reserved_at_us;
} layout;

static unsigned pick(layout *bus, unsigned choices)
{
    bus->random = bus->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)(bus->random >> 33) % choices;
}

static uint64_t id_of(int node)
{
    return UINT64_C(0x050101012200) + (uint64_t)node;
}

static uint64_t event_of(int node, unsigned index)
{
    return id_of(node) << 16 | index;
}

/* `header` lacks the source alias; `data` holds `length` bytes, the last in its low bits. */
static void send(layout *bus, int node, uint32_t header, unsigned length, uint64_t data)
{
    if (bus->lines_left == 0) {
        return;
    }
    bus->lines_left--;
    bus->now_us += BIT_US * (FRAME_BITS + BYTE_BITS * length) + pick(bus, 400);
    printf("(%" PRIu64 ".%06" PRIu64 ") can0 %05" PRIX32 "%03X#%.*" PRIX64 "\n",
           bus->now_us / 1000000, bus->now_us % 1000000, header, bus->alias[node], 2 * (int)length,
           data);
}

static void send_to(layout *bus, int node, int peer, uint32_t header, unsigned length,
                    uint64_t data)
{
    send(bus, node, header, length + 2, (uint64_t)bus->alias[peer] << (8 * length) | data);
}

static void identify_events(layout *bus, int node)
{
    for (unsigned i = 0; i < EVENTS; i++) {
        send(bus, node, 0x19547, 8, event_of(node, i));
    }
}

static void start_login(layout *bus, int node)
{
    unsigned alias = 0;
    while (alias == 0 || bus->taken[alias]) {
        alias = pick(bus, ALIASES);
    }
    bus->taken[bus->alias[node]] = false;
    bus->taken[alias] = true;
    bus->alias[node] = alias;
    for (unsigned sequence = 7; sequence >= 4; sequence--) {
        const uint32_t slice = (id_of(node) >> (12 * (sequence - 4))) & 0xFFFU;
        send(bus, node, 0x10000U | sequence << 12 | slice, 0, 0);
    }
}

static void finish_login(layout *bus, int node)
{
    send(bus, node, 0x10700, 0, 0);
    send(bus, node, 0x10701, 6, id_of(node));
    send(bus, node, 0x19100, 6, id_of(node));
    identify_events(bus, node);
}

static void roll_call(layout *bus, int asker, uint32_t question, uint32_t answer)
{
    send(bus, asker, question, 0, 0);
    for (int node = 0; node < NODES; node++) {
        send(bus, node, answer, 6, id_of(node));
    }
}

static void node_information(layout *bus, int asker, int node)
{
    static const char text[] = "\4Example Works\0Signal driver\0B\0002.14\0\2Yard east\0Mast 12";
    send_to(bus, asker, node, 0x19DE8, 0, 0);
    for (size_t at = 0; at < sizeof text;) {
        const unsigned part = at == 0 ? 1 : at + 6 >= sizeof text ? 2 : 3;
        uint64_t data = part << 12 | bus->alias[asker];
        unsigned length = 2;
        for (; length < 8 && at < sizeof text; length++) {
            data = data << 8 | (uint8_t)text[at++];
        }
        send(bus, node, 0x19A08, length, data);
    }
}

static void read_memory(layout *bus, int asker, int node)
{
    const uint64_t address = pick(bus, 0x1000);
    send(bus, asker, 0x1A000 | bus->alias[node], 7, UINT64_C(0x2041) << 40 | address << 8 | 64);
    send_to(bus, node, asker, 0x19A28, 1, 0x80);
    send(bus, node, 0x1B000 | bus->alias[asker], 8, UINT64_C(0x2051) << 48 | address << 16);
    for (unsigned i = 0; i < 7; i++) {
        send(bus, node, 0x1C000 | bus->alias[asker], 8, bus->random);
    }
    send(bus, node, 0x1D000 | bus->alias[asker], 6, bus->random >> 16);
    send_to(bus, asker, node, 0x19A28, 1, 0);
}

static void converse(layout *bus, int asker, int node)
{
    const unsigned kind = pick(bus, 1000);
    const uint64_t event = event_of(node, pick(bus, EVENTS));
    if (kind < 780) {
        send(bus, node, 0x195B4, 8, event);
    } else if (kind < 870) {
        send(bus, asker, 0x19914, 8, event);
        send(bus, node, 0x19544, 8, event);
    } else if (kind < 900) {
        send_to(bus, asker, node, 0x19488, 0, 0);
        send(bus, node, 0x19170, 6, id_of(node));
    } else if (kind < 930) {
        send_to(bus, asker, node, 0x19828, 0, 0);
        send_to(bus, node, asker, 0x19668, 3, 0x541000);
    } else if (kind < 945) {
        send_to(bus, asker, node, 0x19968, 0, 0);
        identify_events(bus, node);
    } else if (kind < 960) {
        node_information(bus, asker, node);
    } else if (kind < 997 || bus->logging_in != NOBODY) {
        read_memory(bus, asker, node);
    } else if (kind == 997) {
        roll_call(bus, asker, 0x19490, 0x19170);
    } else if (kind == 998) {
        roll_call(bus, asker, 0x10702, 0x10701);
    } else {
        send(bus, node, 0x10703, 6, id_of(node));
        start_login(bus, node);
        bus->logging_in = node;
        bus->reserved_at_us = bus->now_us + RESERVATION_US;
    }
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs("usage: busy_layout LINES [SEED]\n", stderr);
        return EXIT_FAILURE;
    }
    layout bus = {.lines_left = strtoull(argv[1], NULL, 10),
                  .random = argc > 2 ? strtoull(argv[2], NULL, 10) : 1,
                  .now_us = UINT64_C(1767621787000000),
                  .logging_in = NOBODY};
    for (int node = 0; node < NODES; node++) {
        start_login(&bus, node);
    }
    bus.now_us += RESERVATION_US;
    for (int node = 0; node < NODES; node++) {
        finish_login(&bus, node);
    }
    while (bus.lines_left > 0) {
        const int asker = (int)pick(&bus, NODES);
        const int node = (int)pick(&bus, NODES);
        if (bus.logging_in != NOBODY && bus.now_us >= bus.reserved_at_us) {
            finish_login(&bus, bus.logging_in);
            bus.logging_in = NOBODY;
        } else if (asker != node && asker != bus.logging_in && node != bus.logging_in) {
            converse(&bus, asker, node);
        }
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
