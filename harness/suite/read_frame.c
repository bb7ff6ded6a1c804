#include "harness/suite/scenario_reader.h"

#include "harness/wire/joiner.h"

#include <string.h>

/* `frame` may itself be a map, as `each` gives one; its keys then count as the outer map's. */
static const yaml_node *lookup(const yaml_node *node, const char *key)
{
    const yaml_node *own = yaml_get(node, key);
    return own != NULL ? own : yaml_get(yaml_get(node, "frame"), key);
}

/* NULL if `node` leaves it to the default. */
static const yaml_node *type_name(const yaml_node *node, const frame_type *absent)
{
    for (int level = 0; level < 2 && node != NULL && node->kind == YAML_MAP; level++) {
        node = absent != NULL ? yaml_get(node, "frame") : yaml_require(node, "frame");
    }
    return node;
}

static void add_keys(GPtrArray *keys, const char *const *words)
{
    for (; words != NULL && *words != NULL; words++) {
        g_ptr_array_add(keys, (void *)*words);
    }
}

static void check_keys(const yaml_node *node, frame_use use, const char *const *step_keys)
{
    g_autoptr(GPtrArray) keys = g_ptr_array_new();
    add_keys(keys, WORDS("frame", "from", "to", "data", "part", "top-bit", "remote", "on", "slice",
                         "code", "mti", "id", "header", "fields", "variant"));
    add_keys(keys, use == FRAME_SENT ? WORDS("reserved-bits", "while")
                                     : WORDS("mask", "save", "where", "proves"));
    add_keys(keys, use == FRAME_EXPECTED ? WORDS("then", "fail", "warn") : NULL);
    const size_t own_keys = keys->len;
    add_keys(keys, step_keys);
    g_ptr_array_add(keys, NULL);
    yaml_check_map(node, (const char *const *)keys->pdata);
    const yaml_node *inner = yaml_get(node, "frame");
    if (inner != NULL && inner->kind == YAML_MAP) {
        keys->pdata[own_keys] = NULL;
        yaml_check_map(inner, (const char *const *)keys->pdata);
    }
}

/* Reports print aliases and bytes in bare hexadecimal, so one that is copied from there is misread.
 */
static void warn_of_decimal(const yaml_node *list)
{
    for (size_t i = 0; i < yaml_count(list); i++) {
        const char *text = yaml_at(list, i)->text;
        const int digits = (int)strspn(text, G_CSET_DIGITS);
        if (digits > 1 && (text[digits] == '\0' || g_str_has_prefix(text + digits, " times "))) {
            g_autofree char *message =
                g_strdup_printf("%.*s is decimal, and so 0x%" G_GINT64_MODIFIER
                                "X; if it is meant as hexadecimal, write 0x%.*s",
                                digits, text, g_ascii_strtoull(text, NULL, 10), digits, text);
            yaml_warn(yaml_at(list, i), message);
        }
    }
}

static const expression *read_bounded(scenario_reader *reader, const yaml_node *node,
                                      uint32_t maximum)
{
    const expression *result = expression_parse(node, &reader->names);
    g_autoptr(GBytes) constant = expression_constant(result);
    if (constant != NULL && value_number(constant) > maximum) {
        yaml_fail(node, "'%s' is too large here; the most is 0x%X", yaml_text(node, ""), maximum);
    }
    return result;
}

static void read_header_field(scenario_reader *reader, const yaml_node *node, frame_use use,
                              frame_spec *spec)
{
    const frame_type *type = spec->type;
    const char *const *fields = WORDS("slice", "code", "mti", "id", "header");
    for (; *fields != NULL; fields++) {
        if (g_strcmp0(*fields, type->field) != 0) {
            yaml_fail(lookup(node, *fields), "%s has no '%s'", type->name, *fields);
        }
    }
    if (type->field == NULL) {
        yaml_fail(lookup(node, "mask"), "%s has no field to mask", type->name);
        return;
    }
    const uint32_t maximum = type->field_mask >> __builtin_ctz(type->field_mask);
    spec->field = read_bounded(reader, lookup(node, type->field), maximum);
    spec->mask = read_bounded(reader, lookup(node, "mask"), maximum);
    if (spec->field == NULL && use == FRAME_SENT && strcmp(type->field, "slice") != 0) {
        yaml_fail(node, "%s needs the key '%s'", type->name, type->field);
    }
}

static void read_data(scenario_reader *reader, const yaml_node *list, frame_use use,
                      frame_spec *spec)
{
    data_item *items = READER_NEW(reader, data_item, yaml_count(list));
    spec->data = items;
    warn_of_decimal(list);
    for (size_t i = 0; i < yaml_count(list); i++) {
        const yaml_node *node = yaml_at(list, i);
        const char *text = node->text;
        uint64_t count = 0;
        if (spec->more_data) {
            yaml_fail(node, "nothing can follow 'more'");
        } else if (use != FRAME_SENT && strcmp(text, "more") == 0) {
            spec->more_data = true;
        } else if (use != FRAME_SENT && g_str_has_prefix(text, "any ") &&
                   parse_number(text + strlen("any "), &count)) {
            if (count > MAX_MESSAGE_BYTES) {
                yaml_fail(node, "no message is longer than %d bytes", MAX_MESSAGE_BYTES);
            }
            items[spec->data_count++].any_count = (size_t)count;
        } else {
            items[spec->data_count++].bytes = expression_parse(node, &reader->names);
        }
    }
}

/* Catches at reading time what is certain not to fit in one frame. */
static void check_data_fits(const yaml_node *data, const frame_spec *spec)
{
    const bool splits = frame_type_splits(spec->type);
    if (splits && spec->part == UNSPECIFIED) {
        return;
    }
    const size_t room = OLCB_FRAME_BYTES - (splits ? DESTINATION_BYTES : 0);
    size_t length = 0;
    for (size_t i = 0; i < spec->data_count; i++) {
        g_autoptr(GBytes) constant = expression_constant(spec->data[i].bytes);
        length += constant != NULL ? g_bytes_get_size(constant) : 0;
    }
    if (length > room) {
        yaml_fail(data, "%zu bytes do not fit; this frame holds %zu", length, room);
    }
}

/* Which of `others`, and then of the message's fields, `name` names. */
static unsigned choose_field(const yaml_node *name, const char *const *others,
                             const frame_type *type)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    add_keys(names, others);
    for (size_t i = 0; type->message != NULL && i < type->message->fields.count; i++) {
        g_ptr_array_add(names, (void *)type->message->fields.items[i].name);
    }
    g_ptr_array_add(names, NULL);
    return yaml_choice(name, "field", (const char *const *)names->pdata, 0);
}

/* Zeros fill the field from the left, so an ID with a byte left out becomes another ID. */
static void warn_of_short_id(const yaml_node *node, GBytes *constant, const message_field *field)
{
    if ((field->kind == FIELD_NODE_ID || field->kind == FIELD_EVENT_ID) && constant != NULL &&
        node->kind == YAML_SCALAR && strchr(node->text, '.') != NULL &&
        g_bytes_get_size(constant) < field->longest) {
        g_autofree char *message =
            g_strdup_printf("this has %zu bytes and '%s' has %zu, so zeros are put before it",
                            g_bytes_get_size(constant), field->name, field->longest);
        yaml_warn(node, message);
    }
}

static void read_fields(scenario_reader *reader, const yaml_node *map, frame_spec *spec)
{
    const message_type *message = spec->type->message;
    if (message == NULL || message->fields.count == 0) {
        yaml_fail(map, "%s has no fields", spec->type->name);
        return;
    }
    if (!yaml_check_map(map, NULL)) {
        return;
    }
    const expression **values = READER_NEW(reader, const expression *, message->fields.count);
    for (size_t i = 0; i < map->count; i++) {
        const unsigned index = choose_field(map->keys[i], NULL, spec->type);
        const message_field *field = &message->fields.items[index];
        values[index] = expression_parse_joined(map->items[i], &reader->names);
        g_autoptr(GBytes) constant = expression_constant(values[index]);
        g_autoptr(GBytes) laid =
            constant != NULL ? value_in_field(constant, field, field->longest) : NULL;
        if (constant != NULL && laid == NULL) {
            yaml_fail(map->items[i], "it does not fit in '%s', which has %zu bytes", field->name,
                      field->longest);
        }
        warn_of_short_id(map->items[i], constant, field);
        if (field->kind != FIELD_NUMBER && field->kind != FIELD_MEMORY_ADDRESS) {
            warn_of_decimal(map->items[i]);
        }
    }
    spec->fields = values;
}

static void read_content(scenario_reader *reader, const yaml_node *node, frame_use use,
                         frame_spec *spec)
{
    const yaml_node *data = lookup(node, "data");
    if (data != NULL) {
        read_data(reader, data, use, spec);
        check_data_fits(data, spec);
    }
    if (data != NULL && use == FRAME_SENT) {
        yaml_fail(lookup(node, "fields"), "give 'data' or 'fields', not both");
    }
    read_fields(reader, lookup(node, "fields"), spec);
    const uint8_t variants =
        frame_type_prefix_length(spec->type) > 0 ? spec->type->message->variants : 0;
    if (variants == 0) {
        yaml_fail(lookup(node, "variant"), "%s has no 'variant'", spec->type->name);
    }
    spec->variant = read_bounded(reader, lookup(node, "variant"), variants);
}

static void read_saves(scenario_reader *reader, const yaml_node *map, frame_spec *spec)
{
    if (!yaml_check_map(map, NULL)) {
        return;
    }
    saved_value *saves = READER_NEW(reader, saved_value, map->count);
    for (size_t i = 0; i < map->count; i++) {
        const unsigned choice = choose_field(
            map->items[i], WORDS("from", "to", "data", "header", "mti", "time"), spec->type);
        saves[i].variable = define_variable(reader, map->keys[i]);
        saves[i].part = (saved_part)MIN(choice, SAVE_FIELD);
        if (choice >= SAVE_FIELD) {
            saves[i].field = &spec->type->message->fields.items[choice - SAVE_FIELD];
        }
    }
    spec->saves = saves;
    spec->save_count = map->count;
}

/* `fail: TEXT` and `warn: TEXT` are short for a `then` with that verdict. */
static void read_then(scenario_reader *reader, const yaml_node *node, frame_spec *spec)
{
    const yaml_node *fail = lookup(node, "fail");
    const yaml_node *reason = fail != NULL ? fail : lookup(node, "warn");
    spec->then = read_steps(reader, lookup(node, "then"));
    if (reason != NULL) {
        if (spec->then.count > 0 || (fail != NULL && lookup(node, "warn") != NULL)) {
            yaml_fail(reason, "give one of 'then', 'fail' and 'warn'");
        }
        step *only = READER_NEW(reader, step, 1);
        *only = (step){.kind = STEP_VERDICT,
                       .place = reason,
                       .text = yaml_text(reason, ""),
                       .proves = read_requirements(reader, lookup(node, "proves")),
                       .verdict = fail != NULL ? VERDICT_FAIL : VERDICT_WARN};
        spec->then = (step_list){1, only};
    }
    const step *first = spec->then.items;
    spec->unwanted = spec->then.count > 0 && first->kind == STEP_VERDICT &&
                     first->verdict == VERDICT_FAIL && first->condition == NULL;
}

static int read_option(const yaml_node *node, const char *key, const char *const *words)
{
    const yaml_node *option = lookup(node, key);
    return option != NULL ? (int)yaml_choice(option, "value", words, 0) : UNSPECIFIED;
}

/* A proxy is on the other segment from its tester. */
static void read_proxy(const yaml_node *from, frame_spec *spec)
{
    for (size_t i = 0; from != NULL && from->kind == YAML_SCALAR && i < TESTER_COUNT; i++) {
        if (g_str_has_prefix(from->text, tester_names[i]) &&
            strcmp(from->text + strlen(tester_names[i]), ".proxy") == 0) {
            spec->from_proxy = (uint8_t)(i + 1);
            spec->segment = spec->segment != UNSPECIFIED ? spec->segment : i < NEAR_TESTERS;
        }
    }
}

static void read_addresses(scenario_reader *reader, const yaml_node *node, frame_use use,
                           frame_spec *spec)
{
    const yaml_node *from = lookup(node, "from");
    spec->from_anyone = use != FRAME_SENT && from != NULL && strcmp(from->text, "anyone") == 0;
    const yaml_node *to = lookup(node, "to");
    if (from != NULL) {
        spec->from = spec->from_anyone ? NULL : read_bounded(reader, from, OLCB_ALIAS_MASK);
    }
    read_proxy(from, spec);
    spec->to = to != NULL ? read_bounded(reader, to, OLCB_ALIAS_MASK) : spec->to;
    warn_of_decimal(from);
    warn_of_decimal(to);
    if (!frame_type_takes_destination(spec->type)) {
        yaml_fail(to, "%s has no destination", spec->type->name);
    }
    if (!frame_type_takes_destination(spec->type) || spec->type->shape != SHAPE_PLAIN) {
        yaml_fail(lookup(node, "part"), "only an addressed message has parts");
    }
    if (spec->type->shape == SHAPE_STANDARD) {
        yaml_fail(from, "a standard frame has no source alias");
    }
}

void read_frame_spec(scenario_reader *reader, const yaml_node *node, frame_use use,
                     const char *const *step_keys, frame_spec *spec)
{
    if (node->kind != YAML_SCALAR) {
        check_keys(node, use, step_keys);
    }
    spec->place = node;
    const int usual_segment = spec->type != NULL ? spec->segment : UNSPECIFIED;
    const yaml_node *name = type_name(node, spec->type);
    spec->type = name == NULL && spec->type != NULL ? spec->type : frame_type_named(name);
    if (use == FRAME_SENT && spec->type->only_received) {
        yaml_fail(name, "%s names a family of frames; send one of them", spec->type->name);
    }
    spec->part = read_option(node, "part", WORDS("only", "first", "last", "middle"));
    spec->top_bit = read_option(node, "top-bit", WORDS("0", "1"));
    spec->segment = read_option(node, "on", WORDS("a", "b"));
    spec->segment = spec->segment != UNSPECIFIED ? spec->segment : usual_segment;
    spec->while_reserving = read_option(node, "while", WORDS("reserving")) != UNSPECIFIED;
    spec->remote = yaml_bool(lookup(node, "remote"), false);
    spec->reserved_bits = (uint8_t)yaml_number(lookup(node, "reserved-bits"), 3, 0);
    read_addresses(reader, node, use, spec);
    read_header_field(reader, node, use, spec);
    read_content(reader, node, use, spec);
    read_saves(reader, lookup(node, "save"), spec);
    spec->where = expression_parse(lookup(node, "where"), &reader->names);
    const yaml_node *proves = lookup(node, "proves");
    spec->proves = proves != NULL ? catalogue_cite(reader->requirements, proves) : NULL;
    read_then(reader, node, spec);
}
