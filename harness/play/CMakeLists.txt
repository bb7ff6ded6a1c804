lccspec_harness_library(USES bench)
