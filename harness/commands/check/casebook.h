/* The findings of a log, by interface and node: the first few of each kind with the frames that
 * prove them, and a count of the rest. Its memory is bounded however long the log is. */
#ifndef HARNESS_COMMANDS_CHECK_CASEBOOK_H
#define HARNESS_COMMANDS_CHECK_CASEBOOK_H

#include "harness/logs/capture.h"
#include "harness/monitor/monitor.h"

typedef struct casebook casebook;

casebook *casebook_new(void);
void casebook_free(casebook *book);

/* Each frame comes here before the monitor sees it. `sender` is 0 if unknown. */
void casebook_frame(casebook *book, const bus_frame *frame, olcb_node_id sender);
void casebook_finding(casebook *book, uint8_t interface, const monitor_finding *finding,
                      verdict judged);

/* Adds a scenario for each node that has findings on `interface`, named below `folder`. */
void casebook_report(const casebook *book, uint8_t interface, const char *folder,
                     run_result *result);

#endif
