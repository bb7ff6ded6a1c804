lccspec_harness_library(USES wire LIBRARIES PkgConfig::SOCKETCAN)
