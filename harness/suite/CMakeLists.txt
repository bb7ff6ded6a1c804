lccspec_harness_library(USES wire)
lccspec_embed(harness_suite standard_suite_files ${PROJECT_SOURCE_DIR}/conformance
              requirements/*.yaml scenarios/*.yaml profiles/*.yaml *faults.yaml)
