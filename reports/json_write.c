#include "reports/fields.h"
#include "reports/frame_text.h"
#include "reports/names.h"
#include "reports/render.h"

#include <jansson.h>

static json_t *text_to_json(const char *text)
{
    json_t *string = json_string(text != NULL ? text : "");
    if (string == NULL) {
        g_autofree char *valid = g_utf8_make_valid(text, -1);
        string = json_string(valid);
    }
    return string;
}

/* NULL if the field is not stored. */
static json_t *field_to_json(const result_field *field, const void *record)
{
    const void *member = (const char *)record + field->offset;
    switch (field->type) {
    case FIELD_TEXT:
        return *(char *const *)member != NULL ? text_to_json(*(char *const *)member) : NULL;
    case FIELD_FLAG:
        return *(const bool *)member || field->required ? json_boolean(*(const bool *)member)
                                                        : NULL;
    case FIELD_UNSIGNED:
        return *(const unsigned *)member != 0 ? json_integer(*(const unsigned *)member) : NULL;
    case FIELD_ENUM:
        return json_string(field->names[*(const unsigned *)member]);
    case FIELD_HINT:
        return *(const unsigned *)member != 0 ? json_string(field->names[*(const unsigned *)member])
                                              : NULL;
    default: {
        const int64_t value = *(const int64_t *)member;
        const bool stored = field->type == FIELD_FRAME ? value >= 0 : value != 0;
        return stored || field->required ? json_integer(value) : NULL;
    }
    }
}

static json_t *add_fields(json_t *object, const result_field *fields, const void *record)
{
    for (const result_field *field = fields; field->key != NULL; field++) {
        json_t *value = field_to_json(field, record);
        if (value != NULL) {
            json_object_set_new_nocheck(object, field->key, value);
        }
    }
    return object;
}

static json_t *add_array(json_t *object, const char *key)
{
    json_t *array = json_array();
    json_object_set_new(object, key, array);
    return array;
}

static void add_texts(json_t *object, const char *key, const GPtrArray *texts)
{
    json_t *array = add_array(object, key);
    for (guint i = 0; i < texts->len; i++) {
        json_array_append_new(array, text_to_json(texts->pdata[i]));
    }
}

static void add_nodes(json_t *root, const run_result *result)
{
    json_t *nodes = add_array(root, "nodes");
    for (guint i = 0; i < result->nodes->len; i++) {
        const result_node *node = result->nodes->pdata[i];
        json_t *object = add_fields(json_object(), node_fields, node);
        add_texts(object, "aliases", node->aliases);
        add_texts(object, "protocols", node->protocols);
        json_array_append_new(nodes, object);
    }
    add_texts(root, "diagnoses", result->diagnoses);
}

/* A row, not an object: frames are nearly all of a result. */
static json_t *frame_to_json(const result_frame *frame, json_t *senders)
{
    char text[FRAME_TEXT_SIZE];
    json_t *row = json_array();
    json_array_append_new(row, json_integer(frame->time_us));
    json_array_append(row, json_array_get(senders, frame->sender));
    json_array_append_new(row, json_string_nocheck(result_frame_format(frame, text)));
    json_array_append_new(row, text_to_json(frame->meaning));
    if (frame->segment != 0 || frame->line != 0) {
        json_array_append_new(row, json_integer(frame->segment));
        json_array_append_new(row, json_integer((json_int_t)frame->line));
    }
    return row;
}

static json_t *measurement_to_json(const result_measurement *measurement)
{
    json_t *object = add_fields(json_object(), measurement_fields, measurement);
    json_t *samples = add_array(object, "samples_us");
    for (guint i = 0; i < measurement->samples_us->len; i++) {
        json_array_append_new(samples,
                              json_integer(g_array_index(measurement->samples_us, int64_t, i)));
    }
    return object;
}

static json_t *scenario_to_json(const result_scenario *scenario)
{
    json_t *object = add_fields(json_object(), scenario_fields, scenario);
    json_t *findings = add_array(object, "findings");
    json_t *measurements = add_array(object, "measurements");
    json_t *frames = add_array(object, "frames");
    json_auto_t *senders = json_pack("[sss]", sender_names[0], sender_names[1], sender_names[2]);
    for (guint i = 0; i < scenario->findings->len; i++) {
        const result_finding *finding = &g_array_index(scenario->findings, result_finding, i);
        json_array_append_new(findings, add_fields(json_object(), finding_fields, finding));
    }
    for (guint i = 0; i < scenario->measurements->len; i++) {
        json_array_append_new(measurements, measurement_to_json(&g_array_index(
                                                scenario->measurements, result_measurement, i)));
    }
    for (guint i = 0; i < scenario->frames->len; i++) {
        const result_frame *frame = &g_array_index(scenario->frames, result_frame, i);
        json_array_append_new(frames, frame_to_json(frame, senders));
    }
    return object;
}

static void add_causes(json_t *root, const run_result *result)
{
    json_t *causes = add_array(root, "causes");
    for (guint i = 0; i < result->causes->len; i++) {
        const result_cause *cause = result->causes->pdata[i];
        json_t *object = add_fields(json_object(), cause_fields, cause);
        add_texts(object, "also", cause->also);
        if (cause->evidence != NULL) {
            json_object_set_new(object, "evidence", scenario_to_json(cause->evidence));
        }
        json_array_append_new(causes, object);
    }
}

static int append_chunk(const char *chunk, size_t size, void *out)
{
    g_string_append_len(out, chunk, (gssize)size);
    return 0;
}

void render_json(GString *out, const run_result *result)
{
    json_auto_t *root = add_fields(json_pack("{si}", "format", RESULT_FORMAT), run_fields, result);
    if (result->has_causes) {
        add_causes(root, result);
    }
    json_t *identity = add_array(root, "identity");
    add_texts(root, "notes", result->notes);
    if (result->frames_read > 0) {
        add_nodes(root, result);
    }
    json_t *requirements = add_array(root, "requirements");
    json_t *scenarios = add_array(root, "scenarios");
    for (guint i = 0; i + 1 < result->identity->len; i += 2) {
        json_array_append_new(identity, json_pack("[oo]", text_to_json(result->identity->pdata[i]),
                                                  text_to_json(result->identity->pdata[i + 1])));
    }
    for (guint i = 0; i < result->requirements->len; i++) {
        json_array_append_new(requirements, add_fields(json_object(), requirement_fields,
                                                       result->requirements->pdata[i]));
    }
    for (guint i = 0; i < result->scenarios->len; i++) {
        json_array_append_new(scenarios, scenario_to_json(result->scenarios->pdata[i]));
    }
    /* ASCII, so that no control character of a device's reaches a terminal through `cat`. */
    json_dump_callback(root, append_chunk, out, JSON_COMPACT | JSON_ENSURE_ASCII);
    g_string_append_c(out, '\n');
}
