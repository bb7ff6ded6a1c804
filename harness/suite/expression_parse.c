#include "harness/suite/expression_tree.h"

#include "harness/suite/catalogue.h"

#include <glib/gstdio.h>
#include <string.h>

enum { MAX_OPERATORS = 500, MAX_NESTING = 16, TIME_BYTES = 4, PROTOCOL_BYTES = 3 };

#define CLAIMS "dut.claims."

const char *const tester_names[] = {"tester",  "tester2", "tester3", "tester4", "tester5",
                                    "tester6", "far",     "far2",    NULL};

/* In the order of term_kind. */
static const char *const infix_operators[] = {
    "^", "&",  "|",  "+",   "-",  "*",     "/",    "%",    "<<",    ">>",    "==",   "!=", "<",
    ">", "<=", ">=", "and", "or", "first", "last", "skip", "times", "bytes", "upto", NULL};
static const char *const prefix_operators[] = {"unused",   "length",  "counting", "assigned",
                                               "harmless", "longest", "not",      NULL};

// clang-format off
/* In the order of `fact`. */
#define OF_TESTERS(part) "tester." part, "tester2." part, "tester3." part, "tester4." part, \
                         "tester5." part, "tester6." part, "far." part, "far2." part
static const char *const fact_names[FACT_COUNT + 1] = {
    "dut.id", "dut.alias", "dut.old_alias", "dut.tentative", "dut.spare", "dut.keeps_spares",
    "dut.permitted", "dut.initialized", "dut.protocols", "dut.reported_duplicate", "dut.bridge",
    "dut.nodes", "stranger.id", "stranger.alias", "bench.thorough", "bench.can_reset",
    "bench.error_free", "bench.virtual", "bench.fills_bus", "bench.now", "bench.last_frame",
    "bench.tolerance", "bench.effort",
    "profile.duplicate_event",
    OF_TESTERS("id"), OF_TESTERS("alias"), OF_TESTERS("proxy"), NULL};
// clang-format on

typedef struct {
    const yaml_node *place;
    expression_names *names;
    const char *rest;
    char *token;
    unsigned nesting;
    unsigned operators;
} expression_parser;

static int index_of(const char *word, const char *const *words)
{
    for (int i = 0; words[i] != NULL; i++) {
        if (strcmp(word, words[i]) == 0) {
            return i;
        }
    }
    return -1;
}

/* Not every operator is here: where a scenario has a variable called `not`, the word means that. */
bool expression_reserves(const char *name)
{
    return index_of(name, tester_names) >= 0 ||
           g_strv_contains(WORDS("first", "last", "skip", "times", "bytes", "upto", "unused",
                                 "length", "counting", "dut", "stranger", "any", "more", "anyone"),
                           name);
}

int variable_find(const expression_names *names, const char *name, unsigned scope)
{
    for (guint slot = 0; slot < names->variables->len; slot++) {
        const named_slot *known = &g_array_index(names->variables, named_slot, slot);
        if (known->scope == scope && strcmp(known->name, name) == 0) {
            return (int)slot;
        }
    }
    return -1;
}

static bool is_word_character(char character)
{
    return g_ascii_isalnum(character) || (character != '\0' && strchr("_.$", character) != NULL);
}

static void advance(expression_parser *parser)
{
    const char *start = parser->rest + strspn(parser->rest, " \t\n");
    const bool has_hyphens = strncmp(start, CLAIMS, strlen(CLAIMS)) == 0;
    size_t length = 0;
    while (is_word_character(start[length]) || (has_hyphens && start[length] == '-')) {
        length++;
    }
    if (start[0] == '"') {
        length = 1 + strcspn(start + 1, "\"");
        length += start[length] == '"' ? 1 : 0;
    } else if (length == 0 && start[0] != '\0') {
        length = MAX(strspn(start, "<>=!"), (size_t)(g_utf8_next_char(start) - start));
    }
    g_free(parser->token);
    parser->token = g_strndup(start, length);
    parser->rest = start + length;
}

static expression *new_term(const yaml_node *place, term_kind kind, const expression *left,
                            const expression *right)
{
    expression *term = yaml_alloc(place->file, sizeof *term);
    *term = (expression){.kind = kind, .place = place, .left = left, .right = right};
    return term;
}

static const expression *new_literal(const yaml_node *place, const void *bytes, size_t length)
{
    expression *term = new_term(place, TERM_LITERAL, NULL, NULL);
    term->index = length;
    term->literal = memcpy(yaml_alloc(place->file, length), bytes, length);
    return term;
}

static const expression *new_number(const yaml_node *place, uint64_t number, size_t width)
{
    g_autoptr(GBytes) value = value_of_number(number, MIN(width, sizeof number));
    return new_literal(place, g_bytes_get_data(value, NULL), g_bytes_get_size(value));
}

/* NULL unless `text` is two or more bytes with dots between them. */
static const expression *read_dotted_bytes(const yaml_node *place, const char *text)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (; g_ascii_isxdigit(text[0]) && g_ascii_isxdigit(text[1]); text += 3) {
        const uint8_t byte =
            (uint8_t)(g_ascii_xdigit_value(text[0]) << 4 | g_ascii_xdigit_value(text[1]));
        g_byte_array_append(bytes, &byte, 1);
        if (text[2] != '.') {
            return text[2] == '\0' && bytes->len > 1 ? new_literal(place, bytes->data, bytes->len)
                                                     : NULL;
        }
    }
    return NULL;
}

/* NULL if `text` is no literal. A hexadecimal number is as wide as it is written. */
static const expression *read_literal(const yaml_node *place, const char *text)
{
    const size_t length = strlen(text);
    uint64_t number = 0;
    int64_t time_us = 0;
    if (text[0] == '"') {
        if (length < 2 || text[length - 1] != '"') {
            yaml_fail(place, "a closing '\"' is missing");
        }
        return new_literal(place, text + 1, MAX(length, 2) - 2);
    }
    if (parse_number(text, &number)) {
        const bool hex = g_ascii_tolower(text[1]) == 'x';
        if (!hex && text[0] == '0' && text[1] != '\0') {
            yaml_fail(place,
                      "'%.40s' could be decimal or hexadecimal; write 0x%.40s, or "
                      "bytes with dots between them",
                      text, text);
        }
        return new_number(place, number, hex ? (length - 1) / 2 : 1);
    }
    return parse_duration_us(text, &time_us) ? new_number(place, (uint64_t)time_us, TIME_BYTES)
                                             : read_dotted_bytes(place, text);
}

static void fail_name(const expression_parser *parser, const char *name)
{
    if (name[0] == '\0') {
        yaml_fail(parser->place, "a value is missing");
    } else if (g_ascii_isdigit(name[0])) {
        yaml_fail(parser->place, "'%.80s' is not a number (12, 0x0C) or bytes (01.02.03)", name);
    } else {
        g_autoptr(GPtrArray) names = g_ptr_array_new();
        for (guint slot = 0; slot < parser->names->variables->len; slot++) {
            const named_slot *known = &g_array_index(parser->names->variables, named_slot, slot);
            if (known->scope == parser->place->scope) {
                g_ptr_array_add(names, (void *)known->name);
            }
        }
        for (size_t i = 0; i <= FACT_COUNT; i++) {
            g_ptr_array_add(names, (void *)fact_names[i]);
        }
        yaml_fail_word(parser->place, "name", name, (const char *const *)names->pdata);
    }
}

static const expression *read_claim(const yaml_node *place, const char *protocol)
{
    expression *claims = new_term(place, TERM_FACT, NULL, NULL);
    claims->index = FACT_DUT_PROTOCOLS;
    const uint32_t flag = protocol_flag(protocol_named(place, protocol, NULL));
    return new_term(place, TERM_UNEQUAL,
                    new_term(place, TERM_AND, claims, new_number(place, flag, PROTOCOL_BYTES)),
                    new_number(place, 0, 1));
}

/* A node's name alone stands for its alias. */
static const expression *read_name(const expression_parser *parser)
{
    const char *name = parser->token + (parser->token[0] == '$' ? 1 : 0);
    if (g_str_has_prefix(name, CLAIMS)) {
        return read_claim(parser->place, name + strlen(CLAIMS));
    }
    g_autofree char *alias = g_strconcat(name, ".alias", NULL);
    const int known = MAX(index_of(name, fact_names), index_of(alias, fact_names));
    const int slot = variable_find(parser->names, name, parser->place->scope);
    expression *term = new_term(parser->place, TERM_FACT, NULL, NULL);
    if (known >= 0) {
        term->index = (size_t)known;
    } else if (slot >= 0) {
        term->kind = TERM_VARIABLE;
        term->index = (size_t)slot;
        g_array_index(parser->names->variables, named_slot, slot).used = true;
    } else {
        fail_name(parser, name);
    }
    return term;
}

static const expression *read_chain(expression_parser *parser);

static const expression *read_operand(expression_parser *parser)
{
    const expression *operand = NULL;
    const int prefix = index_of(parser->token, prefix_operators);
    if (++parser->nesting > MAX_NESTING) {
        yaml_fail(parser->place, "nested more than %d levels deep", MAX_NESTING);
        operand = new_term(parser->place, TERM_FACT, NULL, NULL);
    } else if (prefix >= 0 &&
               variable_find(parser->names, parser->token, parser->place->scope) < 0) {
        advance(parser);
        operand =
            new_term(parser->place, (term_kind)(TERM_UNUSED + prefix), read_operand(parser), NULL);
    } else if (strcmp(parser->token, "(") == 0) {
        advance(parser);
        operand = read_chain(parser);
        if (strcmp(parser->token, ")") != 0) {
            yaml_fail(parser->place, "a ')' is missing");
        }
        advance(parser);
    } else {
        operand = read_literal(parser->place, parser->token);
        operand = operand != NULL ? operand : read_name(parser);
        advance(parser);
    }
    parser->nesting--;
    return operand;
}

/* Operators have no precedence to misremember: different ones need parentheses. */
static const expression *read_chain(expression_parser *parser)
{
    const expression *chain = read_operand(parser);
    int previous = -1;
    while (!yaml_failed(parser->place->file) && strchr(")", parser->token[0]) == NULL) {
        const int infix = index_of(parser->token, infix_operators);
        if (infix < 0) {
            yaml_fail_word(parser->place, "operator", parser->token, infix_operators);
            break;
        }
        if (previous >= 0 && infix != previous) {
            yaml_fail(parser->place, "use parentheses to say whether '%s' or '%s' comes first",
                      infix_operators[previous], infix_operators[infix]);
        } else if (++parser->operators > MAX_OPERATORS) {
            yaml_fail(parser->place, "a value has more than %d operators", MAX_OPERATORS);
        }
        advance(parser);
        chain = new_term(parser->place, (term_kind)infix, chain, read_operand(parser));
        previous = infix;
    }
    return chain;
}

/* Works out what is constant, so that its errors show when the file is read. */
static const expression *checked(const expression *root)
{
    g_bytes_unref(expression_constant(root));
    return root;
}

const expression *expression_parse_text(const yaml_node *place, const char *text,
                                        expression_names *names)
{
    expression_parser parser = {.place = place, .names = names, .rest = text};
    advance(&parser);
    const expression *root = read_chain(&parser);
    if (parser.token[0] != '\0') {
        yaml_fail(place, "a '(' is missing");
    }
    g_free(parser.token);
    return checked(root);
}

/* The path starts from the folder of the YAML file that holds it. */
static const expression *read_file(const yaml_node *node, expression_names *names)
{
    const char *given = yaml_text(node, "");
    g_autofree char *folder = g_path_get_dirname(node->path);
    g_autofree char *path = g_build_filename(g_path_is_absolute(given) ? "" : folder, given, NULL);
    const expression *content = g_hash_table_lookup(names->files, path);
    if (content != NULL) {
        return content;
    }
    g_autoptr(GError) error = NULL;
    g_autofree char *bytes = NULL;
    gsize length = 0;
    GStatBuf status;
    if (g_stat(path, &status) == 0 &&
        (!S_ISREG(status.st_mode) || status.st_size > VALUE_MAX_BYTES)) {
        yaml_fail(node, "%s is not a plain file of at most %d MiB", path, VALUE_MAX_MEBIBYTES);
    } else if (!g_file_get_contents(path, &bytes, &length, &error)) {
        yaml_fail(node, "%s", error->message);
    }
    content = new_literal(node, bytes != NULL ? bytes : "", length);
    yaml_attach(node, path);
    g_hash_table_insert(names->files, g_steal_pointer(&path), (void *)content);
    return content;
}

const expression *expression_parse(const yaml_node *node, expression_names *names)
{
    if (node == NULL) {
        return NULL;
    }
    if (node->kind != YAML_MAP || node->count != 1 ||
        !yaml_check_map(node, WORDS("text", "file"))) {
        return expression_parse_text(node, yaml_text(node, ""), names);
    }
    const yaml_node *content = node->items[0];
    if (yaml_get(node, "file") != NULL) {
        return read_file(content, names);
    }
    const char *text = content->kind == YAML_SCALAR ? content->text : yaml_text(content, "");
    return new_literal(content, text, strlen(text));
}

/* By halves, so that a long list makes no deep tree. */
static const expression *join_items(const yaml_node *list, size_t first, size_t count,
                                    expression_names *names)
{
    if (count <= 1) {
        return count == 1 ? expression_parse(yaml_at(list, first), names)
                          : new_literal(list, "", 0);
    }
    const size_t half = count / 2;
    const expression *left = join_items(list, first, half, names);
    return new_term(list, TERM_JOIN, left, join_items(list, first + half, count - half, names));
}

const expression *expression_parse_joined(const yaml_node *list, expression_names *names)
{
    return list != NULL ? checked(join_items(list, 0, yaml_count(list), names)) : NULL;
}
