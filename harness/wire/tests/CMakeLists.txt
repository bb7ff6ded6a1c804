foreach(name describe gridconnect joiner message_table roster)
  lccspec_c_test(wire_${name} SOURCES test_${name}.c LIBRARIES harness_wire)
endforeach()
