import re
import unittest

import yaml
from program import FAST, ProgramTest, faulty, findings, verdicts


class Explore(ProgramTest):
    def log(self, seed):
        self.lccspec("explore", "--seed", seed, "--episodes", "30", "--log", "frames.log")
        return (self.folder / "frames.log").read_text()

    def test_a_seed_fixes_the_run(self):
        self.assertEqual(self.log("5"), self.log("5"))
        self.assertNotEqual(self.log("5"), self.log("6"))

    def test_the_reference_holds_under_harmless_traffic(self):
        result = self.result("explore", "--episodes", "2000", "--log", "frames.log", program=FAST)
        self.assertEqual(verdicts(result)["FT-6.2.5-b"], "pass")
        log = (self.folder / "frames.log").read_text()
        self.assertEqual(set(re.findall(r" [01][A-D]\w{6}#(2080\b|\w\w)\w* T", log)),
                         {"7F", "2080"})
        self.assertIsNone(re.search(r" [01]9(594|5EB|CC8)\w{3}#", log))

    def shrunk(self, fault, requirement):
        device = faulty("--fault", fault)
        result = self.result("explore", "--dut", device, "--fail-fast", "--out", "found", status=1)
        self.assertIn(requirement, [entry.get("requirement") for entry in findings(result, "fail")])
        name = f"found/explore-1-{requirement or 'stops-answering'}.yaml"
        self.assertLessEqual(len(yaml.safe_load((self.folder / name).read_text())["steps"]), 3)
        self.lccspec("run", name, "--dut", device, status=1)
        self.lccspec("run", name, "--dut", faulty())

    def test_a_broken_rule_is_shrunk_to_a_scenario_that_replays(self):
        self.shrunk("collision-ignores=amd", "FT-6.2.5-b")

    def test_so_is_a_crash(self):
        self.shrunk("standard-crashes", None)

    def test_against_the_reference(self):
        result = self.result("explore", "--episodes", "20", "--against", "reference",
                             "--dut", faulty("--legal", "oir-code=0"))
        self.assertIn("This difference is legal", "".join(result["notes"]))

    def test_bad_usage_exits_2(self):
        self.write("file", "")
        for arguments in [["--seed", "-1"], ["--episodes", "0"], ["FT"], ["--out", "file/x"]]:
            self.lccspec("explore", *arguments, status=2)


unittest.main()
