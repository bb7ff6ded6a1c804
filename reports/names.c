#include "reports/names.h"

#include "reports/result.h"

const char *const verdict_names[] = {"not-applicable", "not-tested", "pass", "warn",
                                     "inconclusive",   "fail",       NULL};
const char *const level_names[] = {"shall", "may", "advice", NULL};
const char *const basis_names[] = {"none", "evidence", "declared", "inherent", NULL};
const char *const need_names[] = {"other",       "reset",       "automatic-reset", "action",
                                  "bus-fault",   "better-link", "option",          "mend",
                                  "declaration", NULL};
const char *const sender_names[] = {"tester", "device", "other", NULL};
const char *const source_names[] = {"scenario", "monitor", NULL};
const char *const quantity_names[] = {"reservation-wait", "reply-latency", NULL};

const char *verdict_name(verdict value)
{
    return verdict_names[value];
}
