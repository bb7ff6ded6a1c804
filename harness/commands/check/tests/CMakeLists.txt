add_executable(busy_layout ../bench/busy_layout.c)

set(helpers PYTHONPATH=${PROJECT_SOURCE_DIR}/harness/logs/tests)
lccspec_python_test(check_command test_check.py
                    ENVIRONMENT ${helpers} BUSY_LAYOUT=$<TARGET_FILE:busy_layout>
                                SUITE=${PROJECT_SOURCE_DIR}/conformance)
lccspec_python_test(check_posted test_posted.py ENVIRONMENT ${helpers})
lccspec_python_test(check_captures test_captures.py
                    ENVIRONMENT ${helpers} LCCSPEC_CAPTURES=${LCCSPEC_CAPTURES})
