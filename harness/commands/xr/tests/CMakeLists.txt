lccspec_python_test(xr_command test_command.py)
lccspec_python_test(xr_sigrok test_sigrok.py)
