/* The parsed form, between expression_parse.c and expression_evaluate.c. */
#ifndef HARNESS_SUITE_EXPRESSION_TREE_H
#define HARNESS_SUITE_EXPRESSION_TREE_H

#include "harness/suite/expression.h"

typedef enum {
    TERM_XOR,
    TERM_AND,
    TERM_OR,
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
    TERM_SHIFT_LEFT,
    TERM_SHIFT_RIGHT,
    TERM_EQUAL,
    TERM_UNEQUAL,
    TERM_LESS,
    TERM_GREATER,
    TERM_AT_MOST,
    TERM_AT_LEAST,
    TERM_BOTH,
    TERM_EITHER,
    TERM_FIRST,
    TERM_LAST,
    TERM_SKIP,
    TERM_TIMES,
    TERM_BYTES,
    TERM_UPTO,
    TERM_UNUSED,
    TERM_LENGTH,
    TERM_COUNTING,
    TERM_ASSIGNED,
    TERM_HARMLESS,
    TERM_LONGEST,
    TERM_NOT,
    TERM_JOIN,
    TERM_LITERAL,
    TERM_FACT,
    TERM_VARIABLE
} term_kind;

struct expression {
    term_kind kind;
    const yaml_node *place;
    const expression *left; /* the only operand of a prefix operator */
    const expression *right;
    size_t index; /* a fact, a variable's slot, or a literal's length */
    const uint8_t *literal;
};

#endif
