"""Runs the whole suite on the blind node with each fault and each legal habit, and counts.

first_sight.py LCCSPEC NODE [OPTION...]: the options go to `lccspec run`. Only a `fail` is a catch.
It exits 1 if the plain node or a legal habit does not pass.
"""
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

RIGHT = "caught on its requirement"
FAULT_OUTCOMES = (RIGHT, "caught on another", "missed: inconclusive", "missed: warned",
                  "missed: passed")
HABIT_OUTCOMES = ("accepted", "accepted with a warning", "inconclusive", "rejected")


class Switch(NamedTuple):
    name: str
    breaks: str  # a requirement, or "legal"
    text: str


def verdicts_of(command: list[str]) -> dict[str, list[str]]:
    """The requirements, by their verdicts. A run with no full judgement has 'inconclusive'."""
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "result.json")
        done = subprocess.run([*command, "--json", str(result)], capture_output=True, text=True,
                              check=False)
        if done.returncode not in (0, 1, 3):
            raise SystemExit(f"{shlex.join(command)} exits {done.returncode}\n{done.stderr}")
        found: dict[str, list[str]] = {"inconclusive": []} if done.returncode == 3 else {}
        for requirement in json.loads(result.read_text(encoding="utf-8"))["requirements"]:
            found.setdefault(requirement["verdict"], []).append(requirement["id"])
        return found


def outcome_of(switch: Switch, found: dict[str, list[str]]) -> tuple[str, list[str]]:
    """The outcome, and the requirements that decide it."""
    worst = next((each for each in ("fail", "inconclusive", "warn") if each in found), "none")
    deciding = found.get(worst, [])
    if switch.breaks == "legal":
        return HABIT_OUTCOMES[("none", "warn", "inconclusive", "fail").index(worst)], deciding
    if worst == "fail" and switch.breaks in deciding:
        return RIGHT, deciding
    return FAULT_OUTCOMES[1 + ("fail", "inconclusive", "warn", "none").index(worst)], deciding


def main(lccspec: str, node: str, *options: str) -> int:
    def run(*names: str) -> dict[str, list[str]]:
        return verdicts_of([lccspec, "run", "--dut", "lockstep:" + shlex.join([node, *names]),
                            *options])

    if {"fail", "inconclusive"} & run().keys():
        raise SystemExit("the plain node does not pass, so a failure would prove nothing")
    rows = subprocess.check_output([node, "--list"], text=True).splitlines()
    switches = [Switch(*row.split("\t")) for row in rows]
    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for switch, found in zip(switches, pool.map(run, (each.name for each in switches))):
            outcome, deciding = outcome_of(switch, found)
            counts[outcome] += 1
            if outcome not in (RIGHT, "accepted"):
                print(f"{outcome}: {switch.name} ({switch.breaks})", *deciding, flush=True)
    for title, outcomes in (("faults", FAULT_OUTCOMES), ("legal habits", HABIT_OUTCOMES)):
        print(f"\n{sum(counts[each] for each in outcomes)} {title}, in virtual time")
        for outcome in outcomes:
            print(f"{counts[outcome]:5}  {outcome}")
    return 1 if counts["rejected"] or counts["inconclusive"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[2:] else __doc__)
