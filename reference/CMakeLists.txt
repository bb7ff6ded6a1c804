add_subdirectory(olcb)
add_subdirectory(can)
add_subdirectory(devices)
