lccspec_harness_library(USES play)
target_link_libraries(harness_judge PRIVATE m)
