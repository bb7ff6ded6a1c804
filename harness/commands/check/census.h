/* The nodes of one interface of a log, with what each has said of itself. Memory is bounded. */
#ifndef HARNESS_COMMANDS_CHECK_CENSUS_H
#define HARNESS_COMMANDS_CHECK_CENSUS_H

#include "harness/logs/capture.h"
#include "harness/monitor/monitor.h"

enum { MAX_CENSUS_NODES = 512 };

typedef struct node_census node_census;

node_census *census_new(void);
void census_free(node_census *census);

/* `sender` is 0 if unknown. */
void census_frame(node_census *census, const capture_event *event, olcb_node_id sender);
void census_finding(node_census *census, const monitor_finding *finding, verdict judged);

/* A new recording starts, in which any alias may be another node's. */
void census_forget_aliases(node_census *census);

/* Adds the nodes to the result, each with the gravest of its findings. Only `chosen` was judged,
 * unless it is 0. `interface` may be NULL. */
void census_report(const node_census *census, const char *interface, olcb_node_id chosen,
                   run_result *result);

#endif
