#include "harness/suite/expression_tree.h"

#include "harness/wire/message_table.h"

#include <string.h>

void value_source_fail(value_source *source, const yaml_node *place, const char *cause)
{
    if (source->error == NULL) {
        source->error = cause;
        source->error_place = place;
    }
}

void value_source_set(value_source *source, size_t slot, GBytes *value)
{
    g_bytes_unref(source->variables[slot]);
    source->variables[slot] = value;
}

static GBytes *refuse(const expression *term, value_source *source, const char *cause)
{
    value_source_fail(source, term->place, cause);
    return g_bytes_new(NULL, 0);
}

static GBytes *refuse_length(const expression *term, value_source *source)
{
    G_STATIC_ASSERT(VALUE_MAX_MEBIBYTES == 16);
    return refuse(term, source, "the value is longer than 16 MiB");
}

/* The operators that take part of a string of bytes. */
static GBytes *cut(term_kind kind, GBytes *subject, uint64_t operand)
{
    size_t length = 0;
    const uint8_t *bytes = g_bytes_get_data(subject, &length);
    size_t count = (size_t)MIN(operand, length);
    if (kind == TERM_UPTO && length > 0) {
        const uint8_t *end = memchr(bytes, (uint8_t)operand, length);
        count = end != NULL ? (size_t)(end - bytes) : length;
    }
    if (kind == TERM_SKIP) {
        return g_bytes_new_from_bytes(subject, count, length - count);
    }
    return g_bytes_new_from_bytes(subject, kind == TERM_LAST ? length - count : 0, count);
}

/* The operators that make a string of as many pieces as they are told. */
static GBytes *stretch(const expression *term, GBytes *subject, uint64_t count,
                       value_source *source)
{
    const size_t piece = term->kind == TERM_TIMES ? g_bytes_get_size(subject) : 1;
    if (piece > 0 && count > VALUE_MAX_BYTES / piece) {
        return refuse_length(term, source);
    }
    if (term->kind == TERM_BYTES) {
        g_autoptr(GBytes) wide = value_of_number(value_number(subject), (size_t)count);
        return cut(TERM_LAST, wide, count);
    }
    const size_t length = piece * (size_t)count;
    const uint8_t *repeated = g_bytes_get_data(subject, NULL);
    uint8_t *bytes = g_malloc(length);
    for (size_t i = 0; i < length; i++) {
        bytes[i] = term->kind == TERM_TIMES ? repeated[i % piece] : (uint8_t)(i + 1);
    }
    return g_bytes_new_take(bytes, length);
}

static GBytes *join(const expression *term, GBytes *left, GBytes *right, value_source *source)
{
    const size_t length = g_bytes_get_size(left) + g_bytes_get_size(right);
    if (length > VALUE_MAX_BYTES) {
        return refuse_length(term, source);
    }
    GByteArray *joined = g_byte_array_sized_new((guint)length);
    value_append_to(joined, left);
    value_append_to(joined, right);
    return g_byte_array_free_to_bytes(joined);
}

static uint64_t calculate(term_kind kind, uint64_t left, uint64_t right)
{
    switch (kind) {
    case TERM_XOR:
        return left ^ right;
    case TERM_AND:
        return left & right;
    case TERM_OR:
        return left | right;
    case TERM_ADD:
        return left + right;
    case TERM_SUBTRACT:
        return left - right;
    case TERM_MULTIPLY:
        return left * right;
    case TERM_DIVIDE:
        return left / right;
    case TERM_REMAINDER:
        return left % right;
    case TERM_SHIFT_LEFT:
        return right < 64 ? left << right : 0;
    case TERM_SHIFT_RIGHT:
        return right < 64 ? left >> right : 0;
    case TERM_LESS:
        return left < right ? 1 : 0;
    case TERM_GREATER:
        return left > right ? 1 : 0;
    case TERM_AT_MOST:
        return left <= right ? 1 : 0;
    default:
        return left >= right ? 1 : 0;
    }
}

static GBytes *apply_infix(const expression *term, GBytes *left, value_source *source)
{
    const term_kind kind = term->kind;
    g_autoptr(GBytes) right = expression_evaluate(term->right, source);
    const uint64_t operand = value_number(right);
    if (kind == TERM_JOIN) {
        return join(term, left, right, source);
    }
    if (kind == TERM_TIMES || kind == TERM_BYTES) {
        return stretch(term, left, operand, source);
    }
    if (kind >= TERM_FIRST) {
        return cut(kind, left, operand);
    }
    if (kind == TERM_EQUAL || kind == TERM_UNEQUAL) {
        return value_of_number(values_equal(left, right) == (kind == TERM_EQUAL), 1);
    }
    if ((kind == TERM_DIVIDE || kind == TERM_REMAINDER) && operand == 0) {
        return refuse(term, source, "division by zero");
    }
    return value_of_number(calculate(kind, value_number(left), operand),
                           kind >= TERM_LESS ? 1 : MIN(g_bytes_get_size(left), sizeof operand));
}

static bool is_harmless(uint64_t mti)
{
    const message_type *type = mti <= UINT16_MAX ? message_type_of_mti((uint16_t)mti) : NULL;
    return type != NULL && type->harm == HARM_NONE && !type->one_frame;
}

static uint16_t longest_content(uint64_t mti)
{
    const message_type *type = mti <= UINT16_MAX ? message_type_of_mti((uint16_t)mti) : NULL;
    return type != NULL ? (uint16_t)MIN(type->longest, UINT16_MAX) : 0;
}

static GBytes *evaluate_leaf(const expression *term, const value_source *source)
{
    if (term->kind == TERM_LITERAL) {
        return g_bytes_new_static(term->literal, term->index);
    }
    g_assert(source->variables != NULL); /* a constant has no other leaves */
    if (term->kind == TERM_FACT) {
        return source->fact(source->context, (fact)term->index);
    }
    GBytes *held = source->variables[term->index];
    return held != NULL ? g_bytes_ref(held) : g_bytes_new(NULL, 0);
}

GBytes *expression_evaluate(const expression *root, value_source *source)
{
    if (root->left == NULL) {
        return evaluate_leaf(root, source);
    }
    g_autoptr(GBytes) left = expression_evaluate(root->left, source);
    const uint64_t number = value_number(left);
    switch (root->kind) {
    case TERM_UNUSED:
        return value_of_number(source->unused(source->context, left), 1);
    case TERM_LENGTH:
        return value_of_number(g_bytes_get_size(left), 1);
    case TERM_COUNTING:
        return stretch(root, left, number, source);
    case TERM_ASSIGNED:
        return value_of_number(mti_is_assigned((uint16_t)number), 1);
    case TERM_HARMLESS:
        return value_of_number(is_harmless(number), 1);
    case TERM_LONGEST:
        return value_of_number(longest_content(number), 2);
    case TERM_NOT:
        return value_of_number(number == 0, 1);
    case TERM_BOTH:
        return value_of_number(number != 0 && expression_number(root->right, source) != 0, 1);
    case TERM_EITHER:
        return value_of_number(number != 0 || expression_number(root->right, source) != 0, 1);
    default:
        return apply_infix(root, left, source);
    }
}

uint64_t expression_number(const expression *root, value_source *source)
{
    g_autoptr(GBytes) result = expression_evaluate(root, source);
    return value_number(result);
}

bool expression_is_constant(const expression *root)
{
    return root == NULL ||
           (root->kind != TERM_FACT && root->kind != TERM_VARIABLE && root->kind != TERM_UNUSED &&
            expression_is_constant(root->left) && expression_is_constant(root->right));
}

static bool is_of_node(fact which, bool times_too)
{
    return which <= FACT_DUT_NODES || which >= FACT_TESTER_PROXY ||
           (times_too && (which == FACT_BENCH_NOW || which == FACT_BENCH_LAST_FRAME));
}

bool expression_reads_node(const expression *root, bool variables_too)
{
    return root != NULL &&
           ((root->kind == TERM_FACT && is_of_node((fact)root->index, variables_too)) ||
            (root->kind == TERM_VARIABLE && variables_too) ||
            expression_reads_node(root->left, variables_too) ||
            expression_reads_node(root->right, variables_too));
}

GBytes *expression_constant(const expression *root)
{
    if (root == NULL || yaml_failed(root->place->file) || !expression_is_constant(root)) {
        return NULL;
    }
    value_source nothing = {0};
    GBytes *result = expression_evaluate(root, &nothing);
    if (nothing.error != NULL) {
        yaml_fail(nothing.error_place, "%s", nothing.error);
    }
    return result;
}

bool expression_may_be_own_alias(const expression *root)
{
    return root != NULL && (root->kind == TERM_VARIABLE ||
                            (root->kind == TERM_FACT && root->index == FACT_DUT_ALIAS));
}
