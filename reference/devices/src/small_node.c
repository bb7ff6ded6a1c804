#include <devices/small_node.h>

/* Places in the table. */
enum { INPUT_ON, INPUT_OFF, OUTPUT_ON, OUTPUT_OFF };

/* EV 4.3, EV 4.6: of a pin's two events, the one for its present state is valid. */
static void show_state(olcb_event *on, olcb_event *off, bool state)
{
    on->state = state ? OLCB_EVENT_VALID : OLCB_EVENT_INVALID;
    off->state = state ? OLCB_EVENT_INVALID : OLCB_EVENT_VALID;
}

static void consume(void *context, olcb_event_id id, const uint8_t *payload, size_t length)
{
    small_node *device = context;
    (void)payload;
    (void)length;
    device->output = id == device->table[OUTPUT_ON].id;
    show_state(&device->table[OUTPUT_ON], &device->table[OUTPUT_OFF], device->output);
}

void small_node_poll_input(small_node *device, bool input)
{
    const olcb_event_id event = device->table[input ? INPUT_ON : INPUT_OFF].id;
    if (input != device->input &&
        olcb_events_produce(&device->events, &device->report, event, NULL, 0)) {
        device->input = input;
        show_state(&device->table[INPUT_ON], &device->table[INPUT_OFF], input);
    }
}

static void add_events(small_node *device, olcb_node_id id)
{
    for (unsigned place = 0; place < SMALL_NODE_EVENTS; place++) {
        device->table[place].id = (id << 16) + 1 + place;
        device->table[place].role = place < OUTPUT_ON ? OLCB_PRODUCER : OLCB_CONSUMER;
    }
    show_state(&device->table[INPUT_ON], &device->table[INPUT_OFF], false);
    show_state(&device->table[OUTPUT_ON], &device->table[OUTPUT_OFF], false);
    device->events_config = (olcb_events_config){.table = device->table,
                                                 .table_size = SMALL_NODE_EVENTS,
                                                 .consume = consume,
                                                 .context = device};
    olcb_events_init(&device->events, &device->base.node, &device->events_config);
}

void small_node_start(small_node *device, olcb_node_id id, olcb_time tick,
                      const olcb_node_info *info)
{
    *device = (small_node){.datagram_config = {.assemblies = device->assemblies,
                                               .buffers = device->buffers,
                                               .count = SMALL_NODE_DATAGRAMS,
                                               .obeys_restart = true}};
    tiny_node_start(&device->base, id, tick);
    olcb_datagram_receiver_init(&device->receiver, &device->base.node, &device->datagram_config);
    olcb_node_info_server_init(&device->info_server, &device->base.node, info);
    add_events(device, id);
}
