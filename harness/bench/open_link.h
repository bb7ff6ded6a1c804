/* Opens a link of any kind, real or simulated, by its name. */
#ifndef HARNESS_BENCH_OPEN_LINK_H
#define HARNESS_BENCH_OPEN_LINK_H

#include "harness/link/link.h"

extern const link_transport *const link_transports[];

/* Errors are ERROR_INPUT for a malformed `specification`, ERROR_BENCH if it cannot be reached. */
bus_link *link_open(const char *specification, GError **error);

/* The two links of a gateway, as one. It is ERROR_INPUT if they are one and the same, or either has
 * a virtual clock. */
bus_link *link_open_pair(const char *first, const char *second, GError **error);

#endif
