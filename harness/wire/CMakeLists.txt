lccspec_harness_library(USES yaml LIBRARIES olcb)
lccspec_embed(harness_wire message_files ${PROJECT_SOURCE_DIR}/conformance messages/*.yaml)
