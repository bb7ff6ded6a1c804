foreach(name describe gridconnect)
  lccspec_c_test(wire_${name} SOURCES test_${name}.c LIBRARIES harness_wire)
endforeach()
