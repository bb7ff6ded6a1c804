lccspec_harness_library(USES play)
