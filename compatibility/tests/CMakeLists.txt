file(STRINGS releases.txt releases REGEX "^[0-9a-f]+$")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS releases.txt)
foreach(commit IN LISTS releases)
  string(SUBSTRING ${commit} 0 7 name)
  foreach(part commands files headers examples)
    lccspec_python_test(compatibility_${part}_${name} test_${part}.py
                        ENVIRONMENT RELEASE=${commit} TEST_NODE=$<TARGET_FILE:test_node>)
  endforeach()
endforeach()
