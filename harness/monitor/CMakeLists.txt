lccspec_harness_library(USES wire)
