#include "harness/link/host.h"

#include <unistd.h>

static int64_t system_now(link_host *host)
{
    (void)host;
    return g_get_monotonic_time();
}

static int64_t system_wall_time(link_host *host)
{
    (void)host;
    return g_get_real_time();
}

static void system_sleep(link_host *host, struct pollfd *watched, size_t count, int64_t duration_us)
{
    (void)host;
    const struct timespec timeout = {.tv_nsec = duration_us * 1000};
    ppoll(watched, count, &timeout, NULL);
}

static ssize_t system_read(link_host *host, int descriptor, void *bytes, size_t size)
{
    (void)host;
    return TEMP_FAILURE_RETRY(read(descriptor, bytes, size));
}

static ssize_t system_write(link_host *host, int descriptor, const void *bytes, size_t size)
{
    (void)host;
    return write(descriptor, bytes, size);
}

static ssize_t system_receive_message(link_host *host, int socket, struct msghdr *message)
{
    (void)host;
    return recvmsg(socket, message, 0);
}

link_host *operating_system(void)
{
    static link_host host = {.now = system_now,
                             .wall_time = system_wall_time,
                             .sleep = system_sleep,
                             .read = system_read,
                             .write = system_write,
                             .receive_message = system_receive_message};
    return &host;
}
