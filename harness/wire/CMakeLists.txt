lccspec_harness_library(USES yaml LIBRARIES olcb)
