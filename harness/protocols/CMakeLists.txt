lccspec_harness_library(USES monitor)
lccspec_registry(harness_protocols harness/protocols/protocols.h protocol_rules all_protocols
                 */*_rules.c)
