#!/usr/bin/env python3
"""record.py COMMIT PROGRAM: stores what a release's own program writes, for the tests here."""
import gzip
import json
import shutil
import sys
import tempfile
from pathlib import Path

from workspace import Workspace, stored_folder

HASTY = "--dut 'lockstep:python3 hasty.py'"
RESULTS = {
    "passed": ("run FT-6.2.3", 0),
    "failed": (f"run FT-6.2.1-c {HASTY} --log failed.log", 1),
    "known-failure": (f"run FT-6.2.1-c {HASTY} --profile known.yaml", 0),
    "checked": ("check failed.log --tester T", 1),
    "explored": (f"explore {HASTY} --episodes 1 --out explored", 1),
    "shard-1": ("run FT-6.2.4 --shard 1/2", 0),
    "shard-2": ("run FT-6.2.4 --shard 2/2", 0),
    "gateway": ("run GW --dut reference-gateway --shard 1/12", 0),
    "no-device": ("run FT-6.2.3 --dut lockstep:true", 3),
}


def record(space, stored):
    def keep(name):
        (stored / f"{name}.gz").parent.mkdir(parents=True, exist_ok=True)
        (stored / f"{name}.gz").write_bytes(
            gzip.compress((space.folder / name).read_bytes(), mtime=0))

    (space.folder / "known.yaml").write_text("known-failures: {FT-6.2.1-c: It waits 100 ms.}\n")
    for name, (arguments, status) in RESULTS.items():
        space.run(f"lccspec {arguments} --json {name}.json", status)
        keep(f"{name}.json")
    keep("failed.log")
    for scenario in space.folder.glob("explored/*.yaml"):
        keep(scenario.relative_to(space.folder))
    # A collision moves the generator on from the state that a new node has.
    alias = space.first_frame("generator.state")[7:10]
    space.run("lccspec node --lockstep --state generator.state",
              stdin=f"tick 0\n:X10700{alias}N;\ntick 200000\ntick 400000\n")
    keep("generator.state")

    facts = {
        "flags": space.flags(),
        "results": {f"{name}.json": status for name, (_, status) in RESULTS.items()},
        "passing": {dut: space.passing_scenarios(f"--dut {dut}")
                    for dut in ("reference", "reference-gateway")},
        "resumed_frame": space.first_frame("generator.state"),
        "xr_frames": {path.name: space.xr_frames(path)
                      for path in sorted(space.release.glob("conformance/xr/*.yaml"))},
    }
    (stored / "facts.json").write_text(json.dumps(facts, indent=1) + "\n")


def main(commit, program):
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as stored:
        record(Workspace(folder, commit, program), Path(stored))
        shutil.copytree(stored, stored_folder(commit))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
