"""Runs the suite on the test node, and reads the tables of its faults and freedoms."""
import json
import os
import random
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Dict, List, Sequence

import yaml

CONFORMANCE = Path(__file__).resolve().parent.parent
NODE_ID = "05.01.01.01.22.63"


def load(path: Path) -> Any:
    return yaml.load(path.read_text(encoding="utf-8"), Loader=yaml.CSafeLoader)


def faults() -> List[Dict[str, str]]:
    return list(load(CONFORMANCE / "faults.yaml")["faults"])


def freedoms() -> List[str]:
    return [entry["name"] for entry in load(CONFORMANCE / "tests/freedoms.yaml")["freedoms"]]


def requirements() -> List[Dict[str, Any]]:
    return [{"protocol": standard.get("protocol"), **requirement}
            for standard in map(load, sorted(CONFORMANCE.glob("requirements/*.yaml")))
            for section in standard["sections"] for requirement in section["requirements"]]


def mix(seed: int) -> str:
    """Some freedoms together. It leaves out the slow one and the one that no seed repeats."""
    names = [name for name in freedoms() if name not in ("idle-ticks", "new-alias-each-boot")]
    dice = random.Random(seed)
    chosen = {name.partition("=")[0]: name for name in dice.sample(names, dice.randint(4, 24))}
    return ",".join(sorted(chosen.values()))


@dataclass
class Trial:
    command: str
    status: int
    result: Dict[str, Any]
    output: str

    def having(self, verdict: str) -> List[str]:
        return [entry["id"] for entry in self.result.get("requirements", [])
                if entry["verdict"] == verdict]

    def caught(self, requirement: str) -> bool:
        return self.status == 1 and requirement in self.having("fail")

    def describe(self) -> str:
        found = [f"{verdict} {' '.join(self.having(verdict))}"
                 for verdict in ("fail", "inconclusive") if self.having(verdict)]
        return "; ".join([f"exit {self.status}", *found])


def run(flags: Sequence[str], arguments: Sequence[str] = (), explore: bool = False) -> Trial:
    """`flags` are the node's, and `arguments` go to `lccspec run` or `lccspec explore`."""
    link = "exec:" if "--real-time" in flags else "lockstep:"
    several = any("nodes=" in flag or flag.startswith("sibling-") for flag in flags)
    return run_link(link + shlex.join([os.environ["TEST_NODE"], *flags]),
                    [*arguments, *(["--node", NODE_ID] if several else [])], explore)


def run_link(link: str, arguments: Sequence[str] = (), explore: bool = False) -> Trial:
    command = [os.environ["LCCSPEC_FAST"], "explore" if explore else "run", *arguments,
               "--dut", link]
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "result.json")
        outputs = ["--json", str(report), *(["--out", folder] if explore else [])]
        done = subprocess.run([*command, *outputs], stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              errors="replace", timeout=500, check=False)
        result = json.loads(report.read_text(encoding="utf-8")) if report.exists() else {}
    result.pop("scenarios", None)
    return Trial(shlex.join(command), done.returncode, result, done.stdout[-3000:])


def run_fault(fault: Dict[str, str], quick: bool) -> Trial:
    """If `quick`, only the selector of its requirement is played, and not the whole suite."""
    flags = ["--fault", fault["name"]]
    if not quick:
        return run(flags)
    outcome = run(flags, [fault["breaks"], "--fail-fast"])
    stopped_at_another = outcome.status == 1 and not outcome.caught(fault["breaks"])
    return run(flags, [fault["breaks"]]) if stopped_at_another else outcome
