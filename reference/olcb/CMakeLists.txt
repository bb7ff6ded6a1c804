file(GLOB sources CONFIGURE_DEPENDS src/*/*.c)
add_library(olcb STATIC ${sources})
add_library(lccspec::olcb ALIAS olcb)
target_compile_features(olcb PUBLIC ${LCCSPEC_USERS_NEED})
target_include_directories(olcb PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                       $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
