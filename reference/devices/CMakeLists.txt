file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(olcb_devices STATIC EXCLUDE_FROM_ALL ${sources})
target_include_directories(olcb_devices PUBLIC include)
target_link_libraries(olcb_devices PUBLIC olcb)
