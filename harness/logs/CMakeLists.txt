lccspec_harness_library(USES link LIBRARIES PkgConfig::PCAP)
