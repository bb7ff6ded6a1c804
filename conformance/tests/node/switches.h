/* The faults and the freedoms of this run. The names come from faults.yaml and freedoms.yaml. */
#ifndef CONFORMANCE_TESTS_NODE_SWITCHES_H
#define CONFORMANCE_TESTS_NODE_SWITCHES_H

#include "switch_names.h"

#include <olcb/frame.h>

#define AS_FAULT(symbol, name) FAULT_##symbol,
#define AS_FREEDOM(symbol, name) FREEDOM_##symbol,
typedef enum { EACH_FAULT(AS_FAULT) NO_FAULT } fault_id;
typedef enum { EACH_FREEDOM(AS_FREEDOM) FREEDOM_COUNT } freedom_id;

/* Each takes NAME or NAME=VALUE, and returns false if the name is unknown. */
bool choose_fault(const char *text);
bool choose_freedom(const char *text);

bool has_fault(fault_id fault);
/* The next three are of the fault that has_fault() last found to be on. */
uint32_t fault_value(void);
olcb_node_id fault_node_id(void);
/* Whether the fault's value names this frame: "any", a kind such as "amd", or an MTI. */
bool fault_names_frame(const olcb_frame *frame);
bool has_freedom(freedom_id freedom);
/* 0 if the node does not take that freedom. */
uint32_t freedom_value(freedom_id freedom);

#define FAULT(symbol) has_fault(FAULT_##symbol)
#define FAULT_AT(symbol, value) (FAULT(symbol) && fault_value() == (value))
#define FAULT_ON(symbol, frame) (FAULT(symbol) && fault_names_frame(frame))
#define LEGAL(symbol) has_freedom(FREEDOM_##symbol)
#define LEGAL_VALUE(symbol) freedom_value(FREEDOM_##symbol)

#endif
