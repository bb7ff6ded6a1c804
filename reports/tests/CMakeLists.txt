lccspec_c_test(reports_progress SOURCES test_progress.c LIBRARIES reports util)
foreach(subject formats files combine runs browser coverage)
  lccspec_python_test(reports_${subject} test_${subject}.py)
endforeach()
