lccspec_harness_library(LIBRARIES reports PkgConfig::YAML)
