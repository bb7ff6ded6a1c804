lccspec_harness_library(USES link sim logs suite monitor protocols)
lccspec_registry(harness_bench harness/bench/open_link.h link_transport link_transports
                 ../link/transport_*.c ../sim/transport_*.c)
