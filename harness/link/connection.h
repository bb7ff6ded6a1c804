/* TCP for the links and the hub. Every socket here is non-blocking. */
#ifndef HARNESS_LINK_CONNECTION_H
#define HARNESS_LINK_CONNECTION_H

#include "harness/link/stream.h"

#include <netdb.h>

#define GRIDCONNECT_PORT "12021"

/* TCP sends a lost packet again after 200 ms or so. */
#define NETWORK_STALL_US MILLISECONDS(300)

/* `target` is HOST[:PORT], with an IPv6 address in brackets. Free the result with freeaddrinfo().
 */
struct addrinfo *connection_resolve(const char *target, GError **error);

/* `argument` is that of listen:. Returns the socket or -1, and its address for the caller to free.
 */
int connection_listen(const char *argument, char **address, GError **error);

/* Returns -1 if nobody is waiting; otherwise the caller frees `address`. */
int connection_accept(int listener, char **address);

/* The stream takes over `socket`, until connection_close(). */
void connection_adopt(stream_link *stream, int socket);
stream_state connection_read(stream_link *stream);
void connection_close(stream_link *stream);

#endif
