"""Mutates the reference's link and message layers, and runs the YAML suite on each mutant."""
import argparse
import os
import random
import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Dict, List

import yaml

from bench import ROOT, Bench, Outcome
from operators import Mutant, mutants_of

# Left out: link/frame.c, which the harness shares, so that a mutant would change the judge too; and
# the files that only the optional protocols or the gateway use.
LAYERS = ["link/alias", "link/cache", "link/client", "link/control", "link/driver", "link/link",
          "link/timer", "message/departure", "message/fragment", "message/message", "message/node",
          "message/node_queue", "message/sender"]
SORTING = Path(__file__).with_name("survivors.yaml")
RESULTS = ROOT / "build/mutants.tsv"
UNJUDGED = ("inconclusive", "crashed", "looped", "unsafe")  # wrong, and yet no verdict says so
TARGET = 95


def read_sorting() -> Dict[str, str]:
    groups = yaml.safe_load(SORTING.read_text(encoding="utf-8"))["survivors"]
    return {key: group["sort"] for group in groups for key in group["mutants"]}


def sort_of(key: str, outcome: Outcome, sorting: Dict[str, str]) -> str:
    """A label of 'equivalent' does not stand against a difference that was seen."""
    label = sorting.get(key, "unsorted")
    return "unsorted" if label == "equivalent" and outcome.kind == "differs" else label


def report(outcomes: Dict[str, Outcome], sorting: Dict[str, str]) -> bool:
    kinds = Counter(outcome.kind for outcome in outcomes.values())
    sorts: Counter[str] = Counter()
    mislabelled = 0
    for key, outcome in outcomes.items():
        if outcome.kind in ("same", "differs"):
            sort = sort_of(key, outcome, sorting)
            sorts[sort] += 1
            if sort in ("gap", "unsorted"):
                print(f"{sort}: {key}\n    {outcome.detail or 'no difference seen on the wire'}")
        elif key in sorting and sorting[key] != "gap":
            print(f"sorted as {sorting[key]}, yet {outcome.kind}: {key}")
            mislabelled += 1
    caught = kinds["failed"]
    wrong = caught + sum(kinds[kind] for kind in UNJUDGED) + sorts["gap"] + sorts["unsorted"]
    print(f"{len(outcomes)} mutants: {kinds['invalid']} do not compile, "
          f"{kinds['identical']} compile to the same code")
    print(f"{caught} caught, with the verdict fail")
    print("not caught: " + ", ".join(f"{kinds[kind]} {kind}" for kind in UNJUDGED))
    print(f"{sum(sorts.values())} survive, {kinds['differs']} with a difference seen on the wire: "
          + ", ".join(f"{sorts[sort]} {sort}"
                      for sort in ("equivalent", "legal", "gap", "unsorted")))
    print(f"caught {100 * caught / max(1, wrong):.1f}% of the {wrong} that are neither equivalent "
          f"nor legal (target {TARGET}%), and {100 * caught / max(1, wrong + sorts['legal']):.1f}% "
          "with the legal ones")
    return 100 * caught >= TARGET * wrong and sorts["unsorted"] == 0 and mislabelled == 0


def read_results() -> Dict[str, Outcome]:
    rows = (line.split("\t") for line in RESULTS.read_text(encoding="utf-8").splitlines())
    return {key: Outcome(kind, detail) for kind, key, detail in rows}


def try_all(mutants: List[Mutant], sources: List[Path], outcomes: Dict[str, Outcome]) -> None:
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as folder:
        bench = Bench(Path(folder), sources)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for count, outcome in enumerate(pool.map(bench.attempt, mutants), 1):
                outcomes[mutants[count - 1].key] = outcome
                if count % 25 == 0 or count == len(mutants):
                    print(f"mutate: {count} of {len(mutants)}", file=sys.stderr, flush=True)
                    RESULTS.write_text("".join(f"{each.kind}\t{key}\t{each.detail}\n"
                                               for key, each in outcomes.items()), encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev mutate", description=__doc__)
    parser.add_argument("--only", default="", metavar="REGEX",
                        help="try only the mutants that match, such as 'link.c on_enquiry'")
    parser.add_argument("--resume", action="store_true",
                        help=f"keep the outcomes in {RESULTS.relative_to(ROOT)}; try the others")
    parser.add_argument("--retry", default="", metavar="KINDS",
                        help="with --resume, try these outcomes again, such as 'same,differs'")
    parser.add_argument("--sample", type=int, metavar="N",
                        help="try only N mutants, drawn at random with a fixed seed")
    parser.add_argument("--sort", choices=("equivalent", "legal", "gap"),
                        help="try only the survivors of this sort, to check their labels")
    options = parser.parse_args()
    sorting = read_sorting()
    sources = [ROOT / f"reference/olcb/src/{name}.c" for name in LAYERS]
    mutants = [mutant for path in sources for mutant in mutants_of(path)]
    random.Random(0).shuffle(mutants)  # so that a run cut short is a fair sample
    keys = {mutant.key for mutant in mutants}
    mutants = [mutant for mutant in mutants if re.search(options.only, mutant.key)][:options.sample]
    mutants = [mutant for mutant in mutants if options.sort in (None, sorting.get(mutant.key))]
    earlier = read_results() if options.resume and RESULTS.exists() else {}
    outcomes = {key: outcome for key, outcome in earlier.items() if key in keys}
    wanted = [mutant for mutant in mutants if mutant.key not in outcomes
              or outcomes[mutant.key].kind in options.retry.split(",")]
    if wanted:
        try_all(wanted, sources, outcomes)
    if not outcomes:
        parser.error(f"no mutant matches '{options.only}'")
    for key in sorted(sorting.keys() - keys):
        print(f"no longer a mutant: {key}")
    return 0 if report(outcomes, sorting) else 1


if __name__ == "__main__":
    sys.exit(main())
