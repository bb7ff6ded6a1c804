/* Joins real-time links: each frame goes once to every link but the one that it came from. */
#ifndef HARNESS_COMMANDS_HUB_HUB_H
#define HARNESS_COMMANDS_HUB_HUB_H

#include <glib.h>
#include <stdbool.h>

typedef struct hub hub;

hub *hub_new(void);
void hub_free(hub *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(hub, hub_free)

/* As link_open(), but listen: takes any number of clients. */
bool hub_join(hub *self, const char *specification, GError **error);

/* Says on stderr who comes and goes. Runs until it is interrupted or its own stdin ends; if the
 * program of an exec: link ends, that is an ERROR_BENCH. */
bool hub_run(hub *self, GError **error);

#endif
