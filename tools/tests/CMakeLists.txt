lccspec_python_test(dev_setup test_setup.py)
