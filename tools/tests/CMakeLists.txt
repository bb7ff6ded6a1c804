lccspec_python_test(dev_setup test_setup.py)

# Built so that it is compiled and linted with the rest. `./dev mutate` builds its own.
add_library(mutation_fence OBJECT ../mutation/fence.c)
target_link_libraries(mutation_fence PRIVATE olcb)
target_compile_definitions(mutation_fence PRIVATE _GNU_SOURCE)
