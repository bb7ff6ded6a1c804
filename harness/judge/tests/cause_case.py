"""Runs the suite with replays on, for the tests of causes."""
import os
import shlex
import sys
from pathlib import Path

from program import SOURCE, ProgramTest

NODES = Path(__file__).resolve().parent / "nodes"
os.environ["LCCSPEC_REPLAY_BUDGET"] = "300"
os.environ["PYTHONPATH"] += os.pathsep + str(SOURCE / "examples/python-device")


def python_node(script, *names):
    return "lockstep:" + shlex.join([sys.executable, "-BS", str(NODES / script), *names])


def having(result, verdict):
    return [entry["id"] for entry in result["requirements"] if entry["verdict"] == verdict]


def names(result):
    return [[cause["requirement"], *cause["also"]] for cause in result["causes"]]


def steps(cause):
    return [line[4:] for line in cause["reproducer"].partition("\nsteps:\n")[2].splitlines()]


class CauseCase(ProgramTest):
    def judge(self, dut, *arguments, status=1):
        return self.result("run", *arguments, "--dut", dut, status=status)

    def assert_fails_again(self, cause):
        self.assertTrue(cause["confirmed"])
        self.lccspec(*shlex.split(cause["rerun"])[1:], "--replay-budget", "0", status=1)
