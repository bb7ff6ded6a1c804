"""A user's folder: a release's files, with some lccspec on the PATH."""
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent


def stored_folder(commit):
    return HERE / "stored" / commit[:7]


class Workspace:
    """The release's source is in `release/`, and `hasty.py` is a node that breaks FT-6.2.1-c."""

    def __init__(self, folder, commit, program):
        self.folder = Path(folder)
        self.release = self.folder / "release"
        (self.folder / "bin").mkdir()
        (self.folder / "bin/lccspec").symlink_to(Path(program).resolve())
        (self.folder / "bin/python3").symlink_to(sys.executable)
        archive = subprocess.check_output(["git", "archive", "--prefix=release/", commit],
                                          cwd=HERE.parent.parent)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        node = (self.release / "examples/python-device/node.py").read_text()
        (self.folder / "hasty.py").write_text(node.replace("200_000", "100_000"))

    def run(self, command, status=0, stdin=""):
        """Returns the standard output. A `status` of None accepts any."""
        words = shlex.split(command) if isinstance(command, str) else list(map(str, command))
        done = subprocess.run(words, cwd=self.folder, input=stdin, capture_output=True,
                              encoding="utf-8", timeout=400,
                              env={**os.environ, "PATH": f"{self.folder}/bin:{os.environ['PATH']}"})
        if status not in (None, done.returncode):
            raise AssertionError(f"{shlex.join(words)} gave status {done.returncode}, not {status}:"
                                 f"\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
        return done.stdout

    def result(self, command, status=0):
        return json.loads(self.run(f"{command} --json -", status))

    def flags(self):
        """Each command's flags. One that takes a value ends in '='."""
        found = {}
        for command in re.findall(r"^  ([a-z-]+) ", self.run("lccspec --help"), re.M):
            text = self.run(f"lccspec {command} --help").split("Examples:")[0]
            pairs = re.findall(r"^  (?:(-.), )?(--[a-z0-9-]+=?)", text, re.M)
            found[command] = [flag for pair in pairs for flag in pair if flag]
        return found

    def passing_scenarios(self, options):
        return sorted(scenario["id"] for scenario in self.result(f"lccspec run {options}")
                      ["scenarios"] if scenario["verdict"] == "pass")

    def first_frame(self, state_file):
        """What a node sends first when it resumes its alias generator from the file."""
        return self.run(f"lccspec node --lockstep --state {state_file}",
                        stdin="tick 0\n").split()[0]

    def xr_frames(self, path):
        self.run(["lccspec", "xr", path, "--log", "xr.log", "--vcd", "xr.vcd"])
        return [line.split()[2] for line in (self.folder / "xr.log").read_text().splitlines()]
