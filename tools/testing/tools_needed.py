"""Ends a test script that lacks what it needs: as a skip, or in CI as a failure."""
import os
import shutil
import sys


def skip(reason):
    print("cannot run:", reason)
    sys.exit(1 if os.environ.get("CI") else 77)


def require(*programs):
    missing = [program for program in programs if shutil.which(program) is None]
    if missing:
        skip(f"not installed: {' '.join(missing)}")
