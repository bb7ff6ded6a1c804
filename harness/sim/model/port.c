#include "harness/sim/model/port.h"

#include "harness/link/can_frame.h"
#include "harness/wire/gridconnect.h"
#include "harness/wire/wire_time.h"

#include <errno.h>
#include <string.h>

#define WALL_OFFSET_US SECONDS(1700000000)

static int64_t port_now(link_host *host)
{
    return sim_clock_now(((model_port *)host)->clock);
}

static int64_t port_wall_time(link_host *host)
{
    return port_now(host) + WALL_OFFSET_US;
}

static void port_sleep(link_host *host, struct pollfd *watched, size_t count, int64_t duration_us)
{
    (void)watched;
    (void)count;
    model_port *port = (model_port *)host;
    const int64_t end_us = port_now(host) + duration_us;
    while (sim_clock_step(port->clock, MIN(end_us, adapter_next_input_us(port->adapter)))) {
    }
    sim_clock_run(port->clock, port_now(host) + adapter_oversleep_us(port->adapter));
}

static ssize_t try_again(void)
{
    errno = EAGAIN;
    return -1;
}

static ssize_t port_read(link_host *host, int descriptor, void *bytes, size_t size)
{
    (void)descriptor;
    bus_frame input;
    g_assert(size >= GRIDCONNECT_SIZE);
    return adapter_read(((model_port *)host)->adapter, &input)
               ? (ssize_t)gridconnect_format(&input.frame, bytes)
               : try_again();
}

static ssize_t port_write(link_host *host, int descriptor, const void *bytes, size_t size)
{
    (void)descriptor;
    model_port *port = (model_port *)host;
    olcb_frame frame = {0};
    if (port->kind == PORT_CAN) {
        frame = can_frame_from_kernel(bytes);
    } else {
        const char *text = bytes;
        gridconnect_parse(text, size - (text[size - 1] == '\n' ? 1 : 0), &frame);
    }
    return adapter_write(port->adapter, &frame) ? (ssize_t)size : try_again();
}

static ssize_t port_receive_message(link_host *host, int socket, struct msghdr *message)
{
    (void)socket;
    bus_frame input;
    if (!adapter_read(((model_port *)host)->adapter, &input)) {
        return try_again();
    }
    struct can_frame raw = can_frame_to_kernel(&input.frame);
    raw.can_id = input.origin == ORIGIN_UNKNOWN ? input.frame.id | CAN_ERR_FLAG : raw.can_id;
    memcpy(message->msg_iov->iov_base, &raw, sizeof raw);

    const int64_t wall_us = input.time_us + WALL_OFFSET_US;
    const struct timespec stamp = {wall_us / SECONDS(1), wall_us % SECONDS(1) * 1000};
    struct cmsghdr *part = message->msg_control;
    *part = (struct cmsghdr){
        .cmsg_len = CMSG_LEN(sizeof stamp), .cmsg_level = SOL_SOCKET, .cmsg_type = SO_TIMESTAMPNS};
    memcpy(CMSG_DATA(part), &stamp, sizeof stamp);
    message->msg_controllen = CMSG_SPACE(sizeof stamp);
    message->msg_flags = input.origin == ORIGIN_TESTER ? MSG_CONFIRM : 0;
    return sizeof raw;
}

bus_link *model_port_open(model_port *port, sim_clock *clock, model_adapter *adapter,
                          const model_settings *settings)
{
    *port = (model_port){.host = {.now = port_now,
                                  .wall_time = port_wall_time,
                                  .sleep = port_sleep,
                                  .read = port_read,
                                  .write = port_write,
                                  .receive_message = port_receive_message},
                         .clock = clock,
                         .adapter = adapter,
                         .kind = settings->port};
    adapter_open(adapter);
    if (settings->port == PORT_SERIAL) {
        return serial_link_on(&port->host, settings->name, (uint32_t)settings->port_baud);
    }
    if (settings->port == PORT_TCP) {
        return tcp_link_on(&port->host, settings->name);
    }
    can_adapter known = {.bit_rate = strcmp(settings->driver, "slcan") == 0 ? 0 : BUS_BIT_RATE};
    g_strlcpy(known.driver, settings->driver, sizeof known.driver);
    return can_link_on(&port->host, settings->name, &known);
}
