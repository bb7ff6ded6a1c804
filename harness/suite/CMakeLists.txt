lccspec_harness_library(USES wire protocols)
lccspec_embed(harness_suite standard_suite_files ${PROJECT_SOURCE_DIR}/conformance
              requirements/*.yaml procedures/*.yaml scenarios/*.yaml profiles/*.yaml *faults.yaml)
