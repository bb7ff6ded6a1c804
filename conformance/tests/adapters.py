"""Runs legal and faulty nodes behind each model of an adapter, and counts the verdicts."""
import argparse
import os
import re
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Dict, List, Optional, Sequence, Tuple

import trial

MODELS = ["candlelight", "peak", "mcp2515", "slcan", "usb", "uart", "hub", "wifi"]
TEXT_LINKS = "slcan|usb|uart|hub|wifi"

# What a link cannot show: the faults' names, the models, and why. The rest must be caught.
OUT_OF_SIGHT = [
    (r"overload|tx-error|bus-off|^eir-", ".", "needs a bus fault, or a bus known to have none"),
    (r"waits=199|assembly-timeout=2900", ".", "is too near its limit for any real clock"),
    (r"-bit=3[12]$|-after=\d{6}", ".", "needs the node to have run for far longer than a test"),
    (r"^rejects-global=0x594", ".", "needs Learn Event, which is not sent to hardware"),
    (r"^wait-counts-from-cid7", TEXT_LINKS, "is within the jitter and the queueing"),
    (r"^late[-=]", "uart|hub|wifi", "is 10 ms late, which is within the tolerance"),
    (r"^reserving-deaf-at-end=10", TEXT_LINKS, "is nearer the end than a frame can be placed"),
    (r"^small-queue=4", "peak|" + TEXT_LINKS, "needs requests right after the last reply"),
    (r"^receive-buffer=8", "slcan|uart", "needs a busy bus"),
    (r"^receive-buffer=32", "mcp2515|slcan|usb|uart|hub", "needs a full bus"),
    (r"^(standard-)?remote-", "hub", "needs a remote frame"),
]


def program(flags: Sequence[str]) -> str:
    return "lockstep:" + shlex.join([os.environ["TEST_NODE"], *flags])


def intermittent_nodes() -> List[Tuple[str, str]]:
    """Devices that go wrong only now and then, each with the requirement that it breaks."""
    flawed = "lockstep:" + shlex.quote(os.environ["FLAWED"])
    return [(flawed + " short-wait 4", "FT-6.2.1-c"), (flawed + " drops-every 3", "MN-3.4.2-a"),
            (program(["--fault", "skips-wait-every=7"]), "FT-6.2.1-c"),
            (program(["--fault", "no-amr-on-collision=2"]), "FT-6.2.5-b")]


def behind(model: str, seed: int, device: str, arguments: Sequence[str] = ()) -> trial.Trial:
    return trial.run_link(f"model:{model},seed={seed}:{device}", [*arguments, "--one-device"])


def run_legal(model: str, seed: int) -> trial.Trial:
    """The reference for every fourth seed, and otherwise a mix of freedoms."""
    # On a wire a reply queues behind the node's long ones, so one made after 749 ms is late.
    freedoms = trial.mix(seed).replace("=749", "=450")
    device = "reference" if seed % 4 == 0 else program(["--legal", freedoms, "--seed", str(seed)])
    return behind(model, seed, device)


def run_faulty(model: str, seed: int, device: str, broken: str) -> trial.Trial:
    """The requirement's own scenarios, and if those do not show it, everything."""
    outcome = behind(model, seed, device, [broken, "--fail-fast"])
    return outcome if outcome.status == 1 else behind(model, seed, device, ["--thorough"])


def why_unseen(model: str, fault: Dict[str, str]) -> Optional[str]:
    for names, models, reason in OUT_OF_SIGHT:
        if re.search(names, fault["name"]) and re.search(models, model):
            return reason
    return None


def survey_legal(pool: ThreadPoolExecutor, model: str, seeds: range) -> bool:
    outcomes = list(pool.map(lambda seed: run_legal(model, seed), seeds))
    for outcome in outcomes:
        if outcome.status != 0:
            print("REJECTED" if outcome.status == 1 else "UNJUDGED", outcome.command + ":",
                  outcome.describe(), flush=True)
    accepted = sum(outcome.status == 0 for outcome in outcomes)
    rejected = sum(outcome.status == 1 for outcome in outcomes)
    print(f"{model}: {len(seeds)} legal nodes: {accepted} exit 0, {rejected} fail, "
          f"{len(seeds) - accepted - rejected} without a judgement", flush=True)
    return rejected == 0 and accepted >= 0.95 * len(seeds)


def survey_faults(pool: ThreadPoolExecutor, model: str, first_seed: int,
                  faults: List[Dict[str, str]]) -> bool:
    shown = [(program(["--fault", fault["name"]]), fault["breaks"])
             for fault in faults if why_unseen(model, fault) is None]
    nodes = shown + intermittent_nodes()
    outcomes = pool.map(lambda number: run_faulty(model, first_seed + number, *nodes[number]),
                        range(len(nodes)))
    caught = elsewhere = 0
    for (_, broken), outcome in zip(nodes, outcomes):
        if outcome.caught(broken):
            caught += 1
        else:
            elsewhere += outcome.status == 1
            print("elsewhere" if outcome.status == 1 else "MISSED", broken, outcome.command + ":",
                  outcome.describe(), flush=True)
    print(f"{model}: {len(faults) - len(shown)} faults that its link cannot show; of {len(nodes)} "
          f"others, {caught} fail on the requirement that they break, {elsewhere} on another, "
          f"{len(nodes) - caught - elsewhere} do not fail", flush=True)
    return caught + elsewhere == len(nodes)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=MODELS, metavar="MODEL[,SETTING=N...]")
    parser.add_argument("--seeds", type=int, default=20, help="legal nodes on each model")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--faults", default="", metavar="REGEX",
                        help="only those whose name or requirement matches")
    parser.add_argument("--every", type=int, default=1, metavar="N",
                        help="try each Nth fault, starting one further on for each model")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    faults = [fault for fault in trial.faults()
              if any(re.search(options.faults, fault[key]) for key in ("name", "breaks"))]
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    sound = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for number, model in enumerate(options.models):
            if seeds:
                sound.append(survey_legal(pool, model, seeds))
            if faults:
                sound.append(survey_faults(pool, model, options.first_seed + 1000 * number,
                                           faults[number % options.every::options.every]))
    return 0 if all(sound) else 1


if __name__ == "__main__":
    sys.exit(main())
