/* Any bytes as a scenario, a profile and a standard's requirements.
 * Seeds: conformance */
#include "harness/logs/fuzz/fuzzing.h"
#include "harness/suite/profile.h"
#include "harness/suite/suite.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static suite *standard;
    if (standard == NULL) {
        standard = suite_load(NULL, NULL);
        g_assert_nonnull(standard);
    }
    const char *path = file_of(data, size);

    g_autoptr(yaml_file) as_scenario = yaml_read(path);
    const scenario *read =
        scenario_read(as_scenario, &standard->requirements, standard->procedures);
    g_assert_true((read == NULL) == yaml_failed(as_scenario));

    g_autoptr(yaml_file) as_procedures = yaml_read(path);
    g_autoptr(GHashTable) procedures = g_hash_table_new(g_str_hash, g_str_equal);
    procedures_add(procedures, as_procedures);
    procedures_try(as_procedures, &standard->requirements, procedures);

    g_autoptr(yaml_file) as_profile = yaml_read(path);
    const device_profile profile = profile_read(as_profile, &standard->requirements);
    if (!yaml_failed(as_profile)) {
        g_autoptr(run_result) result = result_new("run");
        suite_fill_result(standard, result);
        profile_fill_result(&profile, result);
    }

    g_autoptr(yaml_file) as_requirements = yaml_read(path);
    catalogue requirements;
    catalogue_init(&requirements);
    catalogue_add(&requirements, as_requirements);
    catalogue_clear(&requirements);
    return 0;
}
