lccspec_harness_library(USES link LIBRARIES can)
