lccspec_harness_library(USES link LIBRARIES can olcb_devices)
