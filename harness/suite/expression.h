/* Values in scenarios, such as `dut.id ^ (1 << bit)`. Each is a string of bytes, which counts as
 * a number, most significant byte first, where one is needed. */
#ifndef HARNESS_SUITE_EXPRESSION_H
#define HARNESS_SUITE_EXPRESSION_H

#include "harness/yaml/yaml_tree.h"

/* The testers after the near ones are on a gateway's second segment. */
enum { VALUE_MAX_BYTES = 288, NEAR_TESTERS = 6, TESTER_COUNT = NEAR_TESTERS + 2 };

typedef struct {
    size_t length;
    uint8_t bytes[VALUE_MAX_BYTES];
} value;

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
    FACT_STRANGER_ID,
    FACT_STRANGER_ALIAS,
    FACT_BENCH_CAN_RESET,
    FACT_BENCH_ERROR_FREE,
    FACT_BENCH_VIRTUAL,
    FACT_PROFILE_DUPLICATE_EVENT,
    FACT_TESTER_ID,                                    /* plus the tester's index */
    FACT_TESTER_ALIAS = FACT_TESTER_ID + TESTER_COUNT, /* likewise */
    FACT_TESTER_PROXY = FACT_TESTER_ALIAS + TESTER_COUNT,
    FACT_COUNT = FACT_TESTER_PROXY + TESTER_COUNT
} fact;

/* What an expression can ask of the run. */
typedef struct {
    void (*fact)(void *context, fact which, value *result);
    bool (*unused)(void *context, const value *alias_or_id);
    void *context;
    value *variables;
} value_source;

typedef struct expression expression;

/* `variables` holds the names that are set by then; a name's index is its slot in value_source.
 * NULL for a NULL node. The result lives as long as the node's file. */
const expression *expression_parse(const yaml_node *node, const GPtrArray *variables);
const expression *expression_parse_text(const yaml_node *place, const char *text,
                                        const GPtrArray *variables);

void expression_evaluate(const expression *root, const value_source *source, value *result);
uint64_t expression_number(const expression *root, const value_source *source);

/* True, with its value, if `root` depends on nothing. */
bool expression_constant(const expression *root, value *result);

/* True if `root` is just `dut.alias`, or a saved value, which may hold it. */
bool expression_may_be_own_alias(const expression *root);

/* Words that cannot name a variable. */
bool expression_reserves(const char *name);

/* Takes `width` bytes, or more if `number` needs them. */
void value_set_number(value *result, uint64_t number, size_t width);
uint64_t value_number(const value *source);

/* Bytes beyond VALUE_MAX_BYTES are dropped. */
void value_append(value *result, const uint8_t *bytes, size_t count);

extern const char *const tester_names[];

#endif
