# The tests of each protocol play their cases with this too.
add_library(monitor_script STATIC script.c cases.c)
target_link_libraries(monitor_script PUBLIC test_main harness_protocols)

lccspec_c_test(monitor
               SOURCES test_monitor.c cases_reservation.c cases_mapping.c cases_messages.c
                       cases_bystanders.c cases_excuses.c
               LIBRARIES monitor_script)
