#include "reports/json_read.h"

#include "reports/fields.h"
#include "reports/frame_text.h"
#include "reports/names.h"
#include "reports/text_file.h"

#include <jansson.h>
#include <string.h>

enum { LARGEST_RESULT = 1 << 30 };

typedef bool (*item_reader)(json_t *item, void *owner, GError **error);

/* The message follows the place, which each caller prefixes with its own part. */
G_GNUC_PRINTF(2, 3) static bool refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(LCCSPEC_ERROR, ERROR_INPUT, format, arguments));
    va_end(arguments);
    return false;
}

static bool read_name(json_t *value, const char *const *names, unsigned *index, GError **error)
{
    for (unsigned i = 0; names[i] != NULL; i++) {
        if (g_strcmp0(json_string_value(value), names[i]) == 0) {
            *index = i;
            return true;
        }
    }
    g_autofree char *choices = g_strjoinv(", ", (char **)names);
    return refuse(error, ": must be one of %s", choices);
}

static bool read_value(json_t *value, const result_field *field, void *member, GError **error)
{
    const json_int_t number = json_integer_value(value);
    switch (field->type) {
    case FIELD_TEXT:
        *(char **)member = g_strdup(json_string_value(value));
        return json_is_string(value) || refuse(error, ": must be a string");
    case FIELD_FLAG:
        *(bool *)member = json_is_true(value);
        return json_is_boolean(value) || refuse(error, ": must be true or false");
    case FIELD_ENUM:
        return read_name(value, field->names, member, error);
    case FIELD_HINT:
        read_name(value, field->names, member, NULL);
        return json_is_string(value) || refuse(error, ": must be a string");
    case FIELD_UNSIGNED:
        *(unsigned *)member = (unsigned)number;
        return (json_is_integer(value) && number >= 0 && number <= UINT_MAX) ||
               refuse(error, ": must be a whole number from 0 to %u", UINT_MAX);
    default:
        *(int64_t *)member = number;
        return json_is_integer(value) || refuse(error, ": must be a whole number");
    }
}

static bool read_fields(json_t *object, const result_field *fields, void *record, GError **error)
{
    if (!json_is_object(object)) {
        return refuse(error, ": must be an object");
    }
    for (const result_field *field = fields; field->key != NULL; field++) {
        json_t *value = json_object_get(object, field->key);
        if (value == NULL && field->required) {
            return refuse(error, ".%s: is missing", field->key);
        }
        if (value != NULL && !read_value(value, field, (char *)record + field->offset, error)) {
            g_prefix_error(error, ".%s", field->key);
            return false;
        }
    }
    return true;
}

/* An absent list is an empty one. */
static bool read_list(json_t *object, const char *key, item_reader read_item, void *owner,
                      GError **error)
{
    json_t *list = json_object_get(object, key);
    if (list != NULL && !json_is_array(list)) {
        return refuse(error, ".%s: must be a list", key);
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!read_item(json_array_get(list, i), owner, error)) {
            g_prefix_error(error, ".%s[%zu]", key, i);
            return false;
        }
    }
    return true;
}

static bool read_frame(json_t *row, void *owner, GError **error)
{
    json_int_t time_us = 0;
    json_int_t segment = 0;
    json_int_t line = 0;
    json_t *sender = NULL;
    const char *text = NULL;
    const char *meaning = NULL;
    const int problem =
        json_array_size(row) <= 4
            ? json_unpack(row, "[Ioss]", &time_us, &sender, &text, &meaning)
            : json_unpack(row, "[IossII]", &time_us, &sender, &text, &meaning, &segment, &line);
    if (problem != 0 || segment < 0 || segment > UINT8_MAX || line < 0) {
        return refuse(error, ": must be [time_us, sender, frame, meaning], then perhaps segment "
                             "and line");
    }
    result_frame frame = {.time_us = time_us, .segment = (uint8_t)segment, .line = (uint64_t)line};
    if (!read_name(sender, sender_names, &frame.sender, error)) {
        g_prefix_error(error, "[1]");
        return false;
    }
    if (!result_frame_parse(text, &frame)) {
        return refuse(error, "[2]: must be a frame such as 10702AAA#0501");
    }
    frame.meaning = g_strdup(meaning);
    g_array_append_val(((result_scenario *)owner)->frames, frame);
    return true;
}

static bool read_finding(json_t *object, void *owner, GError **error)
{
    return read_fields(object, finding_fields, result_add_finding(owner, NULL, VERDICT_FAIL),
                       error);
}

static bool read_sample(json_t *number, void *samples, GError **error)
{
    const int64_t sample = json_integer_value(number);
    g_array_append_val(samples, sample);
    return json_is_integer(number) || refuse(error, ": must be a whole number");
}

static bool read_measurement(json_t *object, void *owner, GError **error)
{
    result_measurement measurement = {0};
    if (!read_fields(object, measurement_fields, &measurement, error)) {
        return false;
    }
    measurement.samples_us = g_array_new(FALSE, FALSE, sizeof(int64_t));
    g_array_append_val(((result_scenario *)owner)->measurements, measurement);
    return read_list(object, "samples_us", read_sample, measurement.samples_us, error);
}

static bool fill_scenario(json_t *object, result_scenario *scenario, GError **error)
{
    return read_fields(object, scenario_fields, scenario, error) &&
           read_list(object, "findings", read_finding, scenario, error) &&
           read_list(object, "measurements", read_measurement, scenario, error) &&
           read_list(object, "frames", read_frame, scenario, error);
}

static bool read_scenario(json_t *object, void *owner, GError **error)
{
    return fill_scenario(object, result_add_scenario(owner, NULL, NULL), error);
}

static bool read_requirement(json_t *object, void *owner, GError **error)
{
    run_result *result = owner;
    result_requirement *requirement = result_add_requirement(result, NULL);
    if (!read_fields(object, requirement_fields, requirement, error)) {
        return false;
    }
    if (requirement->basis == BASIS_NONE && requirement->verdict >= VERDICT_PASS) {
        requirement->basis = BASIS_EVIDENCE;
    }
    /* The first release's results tell which requirements no bus shows only by their remedy. */
    if (requirement->need == NEED_OTHER && requirement->remedy != NULL &&
        strstr(requirement->remedy, "under `declared`") != NULL) {
        requirement->unobservable = true;
        requirement->need = NEED_DECLARATION;
    }
    return true;
}

static bool read_note(json_t *string, void *notes, GError **error)
{
    g_ptr_array_add(notes, g_strdup(json_string_value(string)));
    return json_is_string(string) || refuse(error, ": must be a string");
}

static bool read_cause(json_t *object, void *owner, GError **error)
{
    result_cause *cause = result_add_cause(owner, NULL);
    if (!read_fields(object, cause_fields, cause, error) ||
        !read_list(object, "also", read_note, cause->also, error)) {
        return false;
    }
    json_t *evidence = json_object_get(object, "evidence");
    cause->evidence = evidence != NULL ? result_scenario_new(NULL, NULL) : NULL;
    if (evidence != NULL && !fill_scenario(evidence, cause->evidence, error)) {
        g_prefix_error(error, ".evidence");
        return false;
    }
    return true;
}

static bool read_node(json_t *object, void *owner, GError **error)
{
    result_node *node = result_add_node(owner);
    return read_fields(object, node_fields, node, error) &&
           read_list(object, "aliases", read_note, node->aliases, error) &&
           read_list(object, "protocols", read_note, node->protocols, error);
}

static bool read_identity(json_t *pair, void *identity, GError **error)
{
    const char *label = NULL;
    const char *value = NULL;
    if (json_unpack(pair, "[ss]", &label, &value) != 0) {
        return refuse(error, ": must be [label, value]");
    }
    g_ptr_array_add(identity, g_strdup(label));
    g_ptr_array_add(identity, g_strdup(value));
    return true;
}

static bool has_distinct_requirements(const run_result *result, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *requirement = result->requirements->pdata[i];
        if (!g_hash_table_add(seen, requirement->id)) {
            return refuse(error, ".requirements[%u]: %s is listed twice", i, requirement->id);
        }
    }
    return true;
}

static bool read_root(json_t *root, run_result *result, GError **error)
{
    const json_int_t format = json_integer_value(json_object_get(root, "format"));
    if (format > RESULT_FORMAT) {
        return refuse(error,
                      "has format %" JSON_INTEGER_FORMAT ", and this lccspec reads up to format "
                      "%d: use a newer lccspec",
                      format, RESULT_FORMAT);
    }
    if (format < 1 || json_object_get(root, "requirements") == NULL ||
        json_object_get(root, "scenarios") == NULL) {
        return refuse(error, "is no result of lccspec, which has a format number, requirements "
                             "and scenarios");
    }
    result->has_causes = json_object_get(root, "causes") != NULL;
    return read_fields(root, run_fields, result, error) &&
           read_list(root, "identity", read_identity, result->identity, error) &&
           read_list(root, "notes", read_note, result->notes, error) &&
           read_list(root, "nodes", read_node, result, error) &&
           read_list(root, "diagnoses", read_note, result->diagnoses, error) &&
           read_list(root, "requirements", read_requirement, result, error) &&
           read_list(root, "scenarios", read_scenario, result, error) &&
           read_list(root, "causes", read_cause, result, error) &&
           has_distinct_requirements(result, error);
}

static json_t *load(const char *path, GError **error)
{
    g_autofree char *text = text_read_file(path, LARGEST_RESULT, error);
    if (text == NULL) {
        return NULL;
    }
    json_error_t problem;
    json_t *root = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    if (root == NULL) {
        refuse(error, "%s:%d:%d: not valid JSON: %s", path, problem.line, problem.column,
               problem.text);
    }
    return root;
}

run_result *result_read(const char *path, GError **error)
{
    json_auto_t *root = load(path, error);
    if (root == NULL) {
        return NULL;
    }
    g_autoptr(run_result) result = result_new(NULL);
    g_clear_pointer(&result->version, g_free);
    g_clear_pointer(&result->date, g_free);
    if (!read_root(root, result, error)) {
        g_prefix_error(error, "%s: ", path);
        return NULL;
    }
    return g_steal_pointer(&result);
}
