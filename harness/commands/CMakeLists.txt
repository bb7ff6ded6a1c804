lccspec_harness_library(USES judge LIBRARIES lccspec::lockstep)
