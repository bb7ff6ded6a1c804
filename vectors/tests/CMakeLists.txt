lccspec_c_test(vectors SOURCES test_vectors.c LIBRARIES olcb_rig harness)
lccspec_python_test(vectors_calculation test_calculation.py)
target_include_directories(test_vectors PRIVATE ${PROJECT_SOURCE_DIR}/reference/olcb/tests)
