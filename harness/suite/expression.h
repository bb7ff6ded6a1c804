/* How a scenario works out a value, such as `dut.id ^ (1 << bit)`. */
#ifndef HARNESS_SUITE_EXPRESSION_H
#define HARNESS_SUITE_EXPRESSION_H

#include "harness/suite/value.h"

/* The testers after the near ones are on a gateway's second segment. */
enum { NEAR_TESTERS = 6, TESTER_COUNT = NEAR_TESTERS + 2 };

typedef enum {
    FACT_DUT_ID,
    FACT_DUT_ALIAS,
    FACT_DUT_OLD_ALIAS,
    FACT_DUT_TENTATIVE,
    FACT_DUT_SPARE,
    FACT_DUT_KEEPS_SPARES,
    FACT_DUT_PERMITTED,
    FACT_DUT_INITIALIZED,
    FACT_DUT_PROTOCOLS,
    FACT_DUT_REPORTED_DUPLICATE,
    FACT_DUT_BRIDGE,
    FACT_DUT_NODES,
    FACT_STRANGER_ID,
    FACT_STRANGER_ALIAS,
    FACT_BENCH_THOROUGH,
    FACT_BENCH_CAN_RESET,
    FACT_BENCH_ERROR_FREE,
    FACT_BENCH_VIRTUAL,
    FACT_BENCH_FILLS_BUS,
    FACT_BENCH_NOW,
    FACT_BENCH_LAST_FRAME,
    FACT_BENCH_TOLERANCE,
    FACT_BENCH_EFFORT,
    FACT_PROFILE_DUPLICATE_EVENT,
    FACT_TESTER_ID,                                    /* plus the tester's index */
    FACT_TESTER_ALIAS = FACT_TESTER_ID + TESTER_COUNT, /* likewise */
    FACT_TESTER_PROXY = FACT_TESTER_ALIAS + TESTER_COUNT,
    FACT_COUNT = FACT_TESTER_PROXY + TESTER_COUNT
} fact;

/* What an expression can ask of the run. */
typedef struct {
    GBytes *(*fact)(void *context, fact which);
    bool (*unused)(void *context, GBytes *alias_or_id);
    void *context;
    GBytes **variables; /* by slot; NULL where one is not set, which then has no bytes */
    const char *error;  /* why the first value that could not be worked out could not, or NULL */
    const yaml_node *error_place;
} value_source;

void value_source_fail(value_source *source, const yaml_node *place, const char *cause);

/* Takes `value`. */
void value_source_set(value_source *source, size_t slot, GBytes *value);

/* A name is known only to nodes of its own scope: the scenario, or one call of a procedure. */
typedef struct {
    const char *name;
    unsigned scope;
    bool used; /* by an expression */
} named_slot;

/* What the expressions of one scenario can name. */
typedef struct {
    GArray *variables; /* named_slot: those that are set by then; an index is a slot */
    GHashTable *files; /* the expressions of the files that were read, by path */
} expression_names;

/* The slot of that variable, or -1. */
int variable_find(const expression_names *names, const char *name, unsigned scope);

typedef struct expression expression;

/* NULL for a NULL node. The result lives as long as the node's file. */
const expression *expression_parse(const yaml_node *node, expression_names *names);
const expression *expression_parse_text(const yaml_node *place, const char *text,
                                        expression_names *names);

/* Also takes a list, whose items it joins. */
const expression *expression_parse_joined(const yaml_node *list, expression_names *names);

/* After an error, which `source` keeps, these give some harmless value. */
GBytes *expression_evaluate(const expression *root, value_source *source);
uint64_t expression_number(const expression *root, value_source *source);

/* The value of `root` if it depends on nothing, or else NULL. An error is left in its file. */
GBytes *expression_constant(const expression *root);

bool expression_is_constant(const expression *root);

/* True if the node has a say in its value: through a `dut` name, or if `variables_too` any variable
 * or time. */
bool expression_reads_node(const expression *root, bool variables_too);

/* True if `root` is just `dut.alias`, or a saved value, which may hold it. */
bool expression_may_be_own_alias(const expression *root);

/* Words that cannot name a variable. */
bool expression_reserves(const char *name);

extern const char *const tester_names[];

#endif
