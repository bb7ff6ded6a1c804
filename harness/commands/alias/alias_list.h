/* A vendor's list of Node IDs and the first alias of each: "05.01.01.01.22.63 0x320" on each line.
 */
#ifndef HARNESS_COMMANDS_ALIAS_ALIAS_LIST_H
#define HARNESS_COMMANDS_ALIAS_ALIAS_LIST_H

#include "harness/commands/alias/neighbours.h"

#include <glib.h>

/* Adds the lines of `path` ("-" is stdin), which may be in any order. ERROR_INPUT names the line.
 */
bool alias_list_check(const char *path, neighbour_check *check, GError **error);

#endif
