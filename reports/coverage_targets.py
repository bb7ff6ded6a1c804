"""Holds gcovr's JSON summaries against the project's targets. Exits 1 if one is missed."""
import argparse
import json
import pathlib
import re
import sys
from typing import NamedTuple

# The stack without its optional protocols, so that a new file counts until it is named here.
LAYERS = re.compile(r"reference/olcb/(?!.*/(datagram|events|gateway|node_info|restart))")


class Target(NamedTuple):
    title: str
    run: str
    in_layers: bool
    unit: str
    percent: int


TARGETS = [
    Target("Suite alone, link and message layers, lines", "suite", True, "line", 95),
    Target("All tests, link and message layers, lines", "all", True, "line", 100),
    Target("All tests, link and message layers, branches", "all", True, "branch", 95),
    Target("All tests, the rest, lines", "all", False, "line", 90),
]


def is_met(target: Target, summary: pathlib.Path) -> bool:
    files = [file for file in json.loads(summary.read_text())["files"]
             if bool(LAYERS.match(file["filename"])) == target.in_layers]
    covered: int = sum(file[f"{target.unit}_covered"] for file in files)
    total: int = sum(file[f"{target.unit}_total"] for file in files)
    met = total > 0 and covered * 100 >= total * target.percent
    rounded_down = covered * 1000 // max(total, 1) / 10
    print(f"{target.title:<45} {rounded_down:5.1f}% {f'({covered}/{total})':<15}"
          f"target {target.percent:3}%  {'met' if met else 'MISSED'}")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=pathlib.Path, help="of the suite on the reference node")
    parser.add_argument("all", type=pathlib.Path, help="of all tests")
    summaries = vars(parser.parse_args())
    outcomes = [is_met(target, summaries[target.run]) for target in TARGETS]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
