"""No way of running a node that the whole suite fails ends complete with exit 0.

SEED and NODES in the environment choose other faulty nodes, and more of them."""
import json
import os
import random
import subprocess
import unittest

import yaml

from program import FAST, SOURCE, ProgramTest, faulty
from test_results import declare_all

SEED = int(os.environ.get("SEED", "1"))
NODES = int(os.environ.get("NODES", "5"))
NODE_ID = "05.01.01.01.22.63"
FAULTS = yaml.load((SOURCE / "conformance/faults.yaml").read_text(),
                   Loader=yaml.CSafeLoader)["faults"]
DECLARED = json.loads(declare_all())


class Certificates(ProgramTest):
    def attempt(self, *arguments, name="result.json"):
        """The exit status and the result, which is empty if the command was refused."""
        path = self.folder / name
        path.unlink(missing_ok=True)
        done = subprocess.run([FAST, *arguments, "--json", name], cwd=self.folder, timeout=400,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True)
        self.assertIn(done.returncode, range(4), done.stderr)
        self.assertTrue(path.exists() or arguments[0] == "report", done.stderr)
        return done.returncode, json.loads(path.read_text()) if path.exists() else {}

    def certifies(self, *arguments, **options):
        status, result = self.attempt(*arguments, **options)
        return status == 0 and result["complete"]

    def bench(self, link, profile):
        return ["--dut", link, "--node", NODE_ID, "--profile",
                self.write("profile.yaml", json.dumps(profile))]

    def shards(self, count, benches):
        names = [f"shard-{number}.json" for number in range(1, count + 1)]
        for number, (name, bench) in enumerate(zip(names, benches), 1):
            self.assertFalse(self.certifies("run", *bench, "--shard", f"{number}/{count}",
                                            name=name))
        return names

    def test_a_good_node_is_certified_whole_and_in_shards(self):
        bench = self.bench(faulty(), DECLARED)
        self.assertTrue(self.certifies("run", *bench))
        self.assertTrue(self.certifies("report", *self.shards(3, [bench] * 3)))

    def test_no_faulty_node_is(self):
        names = [fault["name"] for fault in random.Random(SEED).sample(FAULTS, NODES)]
        # A short wait is what a wide tolerance could hide, so it is always among them.
        for name in [*names, "waits=150"]:
            with self.subTest(fault=name, seed=SEED):
                self.try_for_a_certificate(faulty("--fault", name), random.Random(f"{SEED} {name}"))

    def try_for_a_certificate(self, link, dice):
        status, whole = self.attempt("run", *self.bench(link, DECLARED))
        self.assertEqual(status, 1)
        failed = [entry["id"] for entry in whole["requirements"] if entry["verdict"] == "fail"]
        harmless = [entry["id"] for entry in whole["scenarios"] if entry["verdict"] == "pass"]
        standards = sorted({entry["standard"] for entry in whole["requirements"]}
                           - {name.partition("-")[0] for name in failed})
        profiles = [{**DECLARED, **more} for more in (
            {}, {"reset": "none"}, {"tolerance": dice.choice(["60ms", "300ms", "1s"])},
            {"known-failures": dict.fromkeys(failed, "Soon.")})]

        def refuted(*arguments):
            self.assertFalse(self.certifies(*arguments), arguments)

        for profile in profiles[1:]:
            refuted("run", *self.bench(link, profile))
        bench = self.bench(link, dice.choice(profiles))
        selectors = dice.choice([harmless or standards, standards, [dice.choice(standards)]])
        refuted("run", *selectors, *bench)
        refuted("report", self.write("stored.json", json.dumps(
            {**json.loads((self.folder / "result.json").read_text()), "complete": True})))
        refuted("explore", "--episodes", "2", "--seed", str(dice.randrange(1000)), *bench)

        count = dice.randint(2, 4)
        names = self.shards(count, [[*dice.choice([[], [], selectors]), *bench]] * count)
        refuted("report", *names)
        passing = [name for name in names
                   if json.loads((self.folder / name).read_text())["verdict"] != "fail"]
        if passing:
            refuted("report", *dice.choice([[], ["--all-shards"]]), *passing)
        # A good node plays the shards in which this one fails.
        for number, name in enumerate(names, 1):
            if passing and name not in passing:
                self.attempt("run", *bench[2:], "--dut", faulty(), "--shard", f"{number}/{count}",
                             name=name)
        refuted("report", *names)


if __name__ == "__main__":
    unittest.main()
