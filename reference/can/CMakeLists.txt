file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(can STATIC ${sources})
add_library(lccspec::can ALIAS can)
target_compile_features(can PUBLIC ${LCCSPEC_USERS_NEED})
target_include_directories(can PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                       $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
