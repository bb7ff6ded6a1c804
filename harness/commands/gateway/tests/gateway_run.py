"""Runs the suite on a gateway."""
import json
import os
import subprocess
from pathlib import Path

import yaml

CONFORMANCE = Path(os.environ["LCCSPEC_SOURCE_DIR"], "conformance")


def load(name):
    return yaml.load((CONFORMANCE / name).read_text(encoding="utf-8"), Loader=yaml.CSafeLoader)


def levels():
    """The level of each requirement that is about gateways between CAN segments."""
    found = {}
    for path in CONFORMANCE.glob("requirements/*.yaml"):
        standard = load(path)
        for section in standard["sections"]:
            found.update({entry["id"]: entry["level"] for entry in section["requirements"]
                          if entry.get("protocol", standard.get("protocol")) == "gateway"})
    del found["EV-7-d"]
    return found


class Run:
    def __init__(self, program, *arguments):
        done = subprocess.run([os.environ[program], "run", "--json", "-", *arguments],
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=400)
        entries = json.loads(done.stdout)["requirements"] if done.stdout else []
        self.verdicts = {entry["id"]: entry["verdict"] for entry in entries}
        self.status = done.returncode
        self.output = done.stderr

    def having(self, *verdicts):
        return {name for name, verdict in self.verdicts.items() if verdict in verdicts}
