/* What a real-time link asks of the operating system once it is open. A model of an adapter stands
 * in for it, so that the transports' own code runs on a virtual clock. */
#ifndef HARNESS_LINK_HOST_H
#define HARNESS_LINK_HOST_H

#include "harness/link/can_interface.h"
#include "harness/link/link.h"

#include <poll.h>
#include <sys/socket.h>

typedef struct link_host link_host;

/* Times are in microseconds. Input and output do not block, and set errno as the system does. */
struct link_host {
    int64_t (*now)(link_host *host);
    int64_t (*wall_time)(link_host *host);
    /* Returns early if there is input. `duration_us` is under a second. */
    void (*sleep)(link_host *host, struct pollfd *watched, size_t count, int64_t duration_us);
    ssize_t (*read)(link_host *host, int descriptor, void *bytes, size_t size);
    ssize_t (*write)(link_host *host, int descriptor, const void *bytes, size_t size);
    ssize_t (*receive_message)(link_host *host, int socket, struct msghdr *message);
};

link_host *operating_system(void);

/* The links can:, serial: and tcp:, already open, on a host that ignores descriptors. The host must
 * outlive the link. */
bus_link *can_link_on(link_host *host, const char *name, const can_adapter *adapter);
bus_link *serial_link_on(link_host *host, const char *name, uint32_t baud);
bus_link *tcp_link_on(link_host *host, const char *name);

#endif
