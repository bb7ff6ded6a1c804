file(GLOB sources CONFIGURE_DEPENDS ../*.c)
add_executable(blind_node ${sources})
target_link_libraries(blind_node PRIVATE lccspec::lockstep)
add_test(NAME blind_node_passes COMMAND lccspec run --dut "lockstep:'$<TARGET_FILE:blind_node>'")
