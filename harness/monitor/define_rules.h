/* Defines the rules in the file that RULE_TABLE names, and lists them in `rules`, up to a NULL. */
#include "harness/monitor/rules.h"

#include <stddef.h>

#undef RULE_ENTRY
#define RULE_ENTRY(name, ...) const monitor_rule rule_##name = {#name, __VA_ARGS__};
#include RULE_TABLE
#undef RULE_ENTRY
#define RULE_ENTRY(name, ...) &rule_##name,
static const monitor_rule *const rules[] = {
#include RULE_TABLE
    NULL};
