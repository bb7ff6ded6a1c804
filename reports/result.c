#include "reports/result.h"

#include "reports/fields.h"

static void clear_frame(void *frame)
{
    g_free(((result_frame *)frame)->meaning);
}

static void clear_finding(void *finding)
{
    fields_free_text(finding_fields, finding);
}

static void clear_measurement(void *measurement)
{
    g_array_unref(((result_measurement *)measurement)->samples_us);
}

static void free_requirement(void *requirement)
{
    fields_free_text(requirement_fields, requirement);
    g_free(requirement);
}

void result_scenario_free(result_scenario *scenario)
{
    fields_free_text(scenario_fields, scenario);
    g_array_unref(scenario->frames);
    g_array_unref(scenario->findings);
    g_array_unref(scenario->measurements);
    g_free(scenario);
}

static void free_cause(void *data)
{
    result_cause *cause = data;
    fields_free_text(cause_fields, cause);
    g_ptr_array_unref(cause->also);
    g_clear_pointer(&cause->evidence, result_scenario_free);
    g_free(cause);
}

static void free_node(void *data)
{
    result_node *node = data;
    fields_free_text(node_fields, node);
    g_ptr_array_unref(node->aliases);
    g_ptr_array_unref(node->protocols);
    g_free(node);
}

static GArray *new_array(guint element_size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, TRUE, element_size);
    g_array_set_clear_func(array, clear);
    return array;
}

run_result *result_new(const char *kind)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    run_result *result = g_new0(run_result, 1);
    result->kind = g_strdup(kind);
    result->has_causes = true;
    result->version = g_strdup(LCCSPEC_VERSION);
    result->date = g_date_time_format(now, "%Y-%m-%dT%H:%M:%SZ");
    result->identity = g_ptr_array_new_with_free_func(g_free);
    result->notes = g_ptr_array_new_with_free_func(g_free);
    result->nodes = g_ptr_array_new_with_free_func(free_node);
    result->diagnoses = g_ptr_array_new_with_free_func(g_free);
    result->requirements = g_ptr_array_new_with_free_func(free_requirement);
    result->scenarios = g_ptr_array_new_with_free_func((GDestroyNotify)result_scenario_free);
    result->causes = g_ptr_array_new_with_free_func(free_cause);
    return result;
}

void result_free(run_result *result)
{
    if (result == NULL) {
        return;
    }
    fields_free_text(run_fields, result);
    g_ptr_array_unref(result->identity);
    g_ptr_array_unref(result->notes);
    g_ptr_array_unref(result->nodes);
    g_ptr_array_unref(result->diagnoses);
    g_ptr_array_unref(result->requirements);
    g_ptr_array_unref(result->scenarios);
    g_ptr_array_unref(result->causes);
    g_free(result);
}

result_requirement *result_add_requirement(run_result *result, const char *id)
{
    result_requirement *requirement = g_new0(result_requirement, 1);
    requirement->id = g_strdup(id);
    g_ptr_array_add(result->requirements, requirement);
    return requirement;
}

result_node *result_add_node(run_result *result)
{
    result_node *node = g_new0(result_node, 1);
    node->aliases = g_ptr_array_new_with_free_func(g_free);
    node->protocols = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(result->nodes, node);
    return node;
}

result_cause *result_add_cause(run_result *result, const char *requirement)
{
    result_cause *cause = g_new0(result_cause, 1);
    cause->requirement = g_strdup(requirement);
    cause->also = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(result->causes, cause);
    return cause;
}

result_cause *result_cause_of(const run_result *result, const char *requirement)
{
    for (guint i = 0; i < result->causes->len && requirement != NULL; i++) {
        result_cause *cause = result->causes->pdata[i];
        if (g_strcmp0(cause->requirement, requirement) == 0 ||
            g_ptr_array_find_with_equal_func(cause->also, requirement, g_str_equal, NULL)) {
            return cause;
        }
    }
    return NULL;
}

result_scenario *result_scenario_new(const char *id, const char *title)
{
    result_scenario *scenario = g_new0(result_scenario, 1);
    scenario->id = g_strdup(id);
    scenario->title = g_strdup(title);
    scenario->frames = new_array(sizeof(result_frame), clear_frame);
    scenario->findings = new_array(sizeof(result_finding), clear_finding);
    scenario->measurements = new_array(sizeof(result_measurement), clear_measurement);
    return scenario;
}

result_scenario *result_add_scenario(run_result *result, const char *id, const char *title)
{
    result_scenario *scenario = result_scenario_new(id, title);
    g_ptr_array_add(result->scenarios, scenario);
    return scenario;
}

result_finding *result_add_finding(result_scenario *scenario, const char *requirement,
                                   verdict value)
{
    const result_finding finding = {.requirement = g_strdup(requirement),
                                    .verdict = value,
                                    .cause = NO_FRAME,
                                    .frame = NO_FRAME};
    g_array_append_val(scenario->findings, finding);
    return &g_array_index(scenario->findings, result_finding, scenario->findings->len - 1);
}

static result_measurement *measurement_of(result_scenario *scenario, measured_quantity quantity)
{
    GArray *all = scenario->measurements;
    for (guint i = 0; i < all->len; i++) {
        if (g_array_index(all, result_measurement, i).quantity == quantity) {
            return &g_array_index(all, result_measurement, i);
        }
    }
    const result_measurement fresh = {.quantity = quantity,
                                      .min_us = INT64_MAX,
                                      .max_us = INT64_MIN,
                                      .samples_us = new_array(sizeof(int64_t), NULL)};
    g_array_append_val(all, fresh);
    return &g_array_index(all, result_measurement, all->len - 1);
}

void result_add_measurement(result_scenario *scenario, measured_quantity quantity, int64_t value_us)
{
    result_measurement *measurement = measurement_of(scenario, quantity);
    measurement->count++;
    measurement->min_us = MIN(measurement->min_us, value_us);
    measurement->max_us = MAX(measurement->max_us, value_us);
    if (measurement->samples_us->len < MAX_SAMPLES) {
        g_array_append_val(measurement->samples_us, value_us);
    }
}
