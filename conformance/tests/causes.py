"""Counts the causes that faulty nodes get, and plays the commands that their reports print."""
import argparse
import os
import random
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Dict, List, Tuple

import trial

Fault = Dict[str, str]


def fails_again(command: str) -> bool:
    words = [os.environ["LCCSPEC_FAST"], *shlex.split(command)[1:], "--replay-budget", "0"]
    return subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True,
                          check=False).returncode == 1


def examine(faults: List[Fault]) -> Tuple[bool, bool, int, int]:
    """Whether it has a cause a fault, and names them so; its commands, and those that fail."""
    names = " ".join(fault["name"] for fault in faults)
    flags = [word for fault in faults for word in ("--fault", fault["name"])]
    causes = trial.run(flags).result.get("causes", [])
    failing = [cause.get("confirmed", False) and fails_again(cause["rerun"]) for cause in causes]
    if len(causes) != len(faults) or not all(failing):
        found = [" ".join([cause.get("requirement", "?"), *cause["also"]]) +
                 ("" if failed else " (no failing command)")
                 for cause, failed in zip(causes, failing)]
        print(names, [fault["breaks"] for fault in faults], " | ".join(found), flush=True)
    named = {cause.get("requirement") for cause in causes} == {fault["breaks"] for fault in faults}
    return len(causes) == len(faults), named, len(causes), sum(failing)


def unrelated(dice: random.Random, faults: List[Fault]) -> List[Fault]:
    """Three, each of another standard."""
    while True:
        chosen = dice.sample(faults, 3)
        if len({fault["breaks"][:2] for fault in chosen}) == 3 and \
                len({fault["name"].partition("=")[0] for fault in chosen}) == 3:
            return chosen


def survey(pool: ThreadPoolExecutor, title: str, nodes: List[List[Fault]]) -> bool:
    if not nodes:
        return True
    right, named, commands, failing = map(sum, zip(*pool.map(examine, nodes)))
    print(f"{len(nodes)} nodes with {title}: {right} ({right / len(nodes):.0%}) give as many "
          f"causes, {named} rightly named; {failing} of {commands} commands fail again")
    return bool(right >= 0.9 * len(nodes) and failing == commands)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, help="take only every Nth single fault")
    parser.add_argument("--match", default="", help="take only faults whose names match this")
    parser.add_argument("--triples", type=int, default=100, help="nodes with three faults")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    faults = [fault for fault in trial.faults() if re.search(options.match, fault["name"])]
    dice = random.Random(options.seed)
    singles = [[fault] for fault in faults[::options.every]] if options.every > 0 else []
    with ThreadPoolExecutor(options.jobs) as pool:
        held = [survey(pool, "one fault", singles),
                survey(pool, "three faults",
                       [unrelated(dice, faults) for _ in range(options.triples)])]
    return 0 if all(held) else 1


if __name__ == "__main__":
    sys.exit(main())
