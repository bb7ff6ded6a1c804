#include "reports/fields.h"

#include "reports/names.h"

#include <stddef.h>

// clang-format off
#define OPTIONAL(record, member, type) {#member, offsetof(record, member), NULL, type, false}
#define REQUIRED(record, member, type) {#member, offsetof(record, member), NULL, type, true}
#define CHOICE(record, member, names, required) \
    {#member, offsetof(record, member), names, FIELD_ENUM, required}
#define HINT(record, member, names) {#member, offsetof(record, member), names, FIELD_HINT, false}
// clang-format on

_Static_assert(sizeof(verdict) == sizeof(unsigned), "enums are accessed as unsigned");

const result_field run_fields[] = {
    CHOICE(run_result, verdict, verdict_names, true),
    REQUIRED(run_result, complete, FIELD_FLAG),
    OPTIONAL(run_result, partial, FIELD_FLAG),
    OPTIONAL(run_result, kind, FIELD_TEXT),
    OPTIONAL(run_result, version, FIELD_TEXT),
    OPTIONAL(run_result, date, FIELD_TEXT),
    OPTIONAL(run_result, command, FIELD_TEXT),
    OPTIONAL(run_result, device_name, FIELD_TEXT),
    OPTIONAL(run_result, node_id, FIELD_TEXT),
    OPTIONAL(run_result, link, FIELD_TEXT),
    OPTIONAL(run_result, link_measured, FIELD_TEXT),
    OPTIONAL(run_result, reset, FIELD_TEXT),
    OPTIONAL(run_result, profile, FIELD_TEXT),
    OPTIONAL(run_result, suite_sha256, FIELD_TEXT),
    OPTIONAL(run_result, shard, FIELD_TEXT),
    OPTIONAL(run_result, selection, FIELD_TEXT),
    OPTIONAL(run_result, configuration, FIELD_TEXT),
    OPTIONAL(run_result, stopped, FIELD_TEXT),
    OPTIONAL(run_result, frames_read, FIELD_INTEGER),
    OPTIONAL(run_result, edition, FIELD_UNSIGNED),
    OPTIONAL(run_result, tolerance_us, FIELD_INTEGER),
    OPTIONAL(run_result, tolerance_by_hand, FIELD_FLAG),
    OPTIONAL(run_result, duration_us, FIELD_INTEGER),
    OPTIONAL(run_result, virtual_time, FIELD_FLAG),
    OPTIONAL(run_result, untimed, FIELD_FLAG),
    OPTIONAL(run_result, suite_changed, FIELD_FLAG),
    OPTIONAL(run_result, suite_reduced, FIELD_FLAG),
    OPTIONAL(run_result, suite_partial, FIELD_FLAG),
    OPTIONAL(run_result, selected, FIELD_FLAG),
    {0},
};

const result_field requirement_fields[] = {
    REQUIRED(result_requirement, id, FIELD_TEXT),
    CHOICE(result_requirement, verdict, verdict_names, true),
    CHOICE(result_requirement, basis, basis_names, false),
    OPTIONAL(result_requirement, partly_tested, FIELD_FLAG),
    CHOICE(result_requirement, level, level_names, false),
    OPTIONAL(result_requirement, standard, FIELD_TEXT),
    OPTIONAL(result_requirement, standard_title, FIELD_TEXT),
    OPTIONAL(result_requirement, section, FIELD_TEXT),
    OPTIONAL(result_requirement, section_title, FIELD_TEXT),
    OPTIONAL(result_requirement, summary, FIELD_TEXT),
    OPTIONAL(result_requirement, reason, FIELD_TEXT),
    OPTIONAL(result_requirement, remedy, FIELD_TEXT),
    HINT(result_requirement, need, need_names),
    OPTIONAL(result_requirement, declared, FIELD_TEXT),
    OPTIONAL(result_requirement, known_failure, FIELD_TEXT),
    OPTIONAL(result_requirement, inapplicable, FIELD_FLAG),
    OPTIONAL(result_requirement, inherent, FIELD_FLAG),
    OPTIONAL(result_requirement, unobservable, FIELD_FLAG),
    OPTIONAL(result_requirement, named, FIELD_FLAG),
    {0},
};

const result_field node_fields[] = {
    OPTIONAL(result_node, id, FIELD_TEXT),
    CHOICE(result_node, verdict, verdict_names, true),
    OPTIONAL(result_node, interface, FIELD_TEXT),
    OPTIONAL(result_node, name, FIELD_TEXT),
    OPTIONAL(result_node, problem, FIELD_TEXT),
    OPTIONAL(result_node, judged, FIELD_FLAG),
    {0},
};

const result_field scenario_fields[] = {
    REQUIRED(result_scenario, id, FIELD_TEXT),
    CHOICE(result_scenario, verdict, verdict_names, true),
    OPTIONAL(result_scenario, title, FIELD_TEXT),
    OPTIONAL(result_scenario, rerun, FIELD_TEXT),
    OPTIONAL(result_scenario, named, FIELD_FLAG),
    {0},
};

const result_field finding_fields[] = {
    OPTIONAL(result_finding, requirement, FIELD_TEXT),
    CHOICE(result_finding, verdict, verdict_names, true),
    CHOICE(result_finding, source, source_names, true),
    OPTIONAL(result_finding, node, FIELD_TEXT),
    OPTIONAL(result_finding, variant, FIELD_TEXT),
    OPTIONAL(result_finding, expected, FIELD_TEXT),
    OPTIONAL(result_finding, message, FIELD_TEXT),
    OPTIONAL(result_finding, remedy, FIELD_TEXT),
    HINT(result_finding, need, need_names),
    OPTIONAL(result_finding, cause, FIELD_FRAME),
    OPTIONAL(result_finding, frame, FIELD_FRAME),
    OPTIONAL(result_finding, time_us, FIELD_INTEGER),
    OPTIONAL(result_finding, covered, FIELD_FLAG),
    OPTIONAL(result_finding, fatal, FIELD_FLAG),
    {0},
};

const result_field cause_fields[] = {
    OPTIONAL(result_cause, requirement, FIELD_TEXT), OPTIONAL(result_cause, scenario, FIELD_TEXT),
    OPTIONAL(result_cause, rerun, FIELD_TEXT),       OPTIONAL(result_cause, confirmed, FIELD_FLAG),
    OPTIONAL(result_cause, pattern, FIELD_TEXT),     OPTIONAL(result_cause, reproducer, FIELD_TEXT),
    OPTIONAL(result_cause, saved_as, FIELD_TEXT),    {0},
};

const result_field measurement_fields[] = {
    CHOICE(result_measurement, quantity, quantity_names, true),
    REQUIRED(result_measurement, count, FIELD_INTEGER),
    REQUIRED(result_measurement, min_us, FIELD_INTEGER),
    REQUIRED(result_measurement, max_us, FIELD_INTEGER),
    {0},
};

void fields_free_text(const result_field *fields, void *record)
{
    for (const result_field *field = fields; field->key != NULL; field++) {
        if (field->type == FIELD_TEXT) {
            g_free(G_STRUCT_MEMBER(char *, record, field->offset));
        }
    }
}
