"""What a run in real time leaves out, and that it says so. A model's clock stands in for one."""
import sys
import unittest
from pathlib import Path

from program import FAST, ProgramTest, faulty, findings, verdicts

ADAPTER = "model:usb,lose=0,stall=0:"
SLOW_NODE = f"lockstep:{sys.executable} -B {Path(__file__).resolve().with_name('slow_node.py')}"
WARM_UP, SWEEP = "mn/protocols/answers", "mn/reject/every-unassigned-addressed"


def record(result, name):
    return next(entry for entry in result["scenarios"] if entry["id"] == name)


def rejections(result):
    return sum(frame[2].startswith("19068") for frame in record(result, SWEEP)["frames"])


def left_out(result, name):
    """What the node's pace or a failure cost, and not what any node gets only with --thorough."""
    return [finding["message"] for finding in record(result, name)["findings"]
            if finding["verdict"] == "not-tested" and "--thorough" in finding.get("remedy", "")
            and "slow in real time" not in finding["message"]]


class SlowNodes(ProgramTest):
    def play(self, device, *arguments, status=0):
        return self.result("run", *arguments, "--dut", ADAPTER + device, status=status,
                           program=FAST)

    def test_a_node_that_keeps_up_gets_the_whole_sweep_at_once(self):
        prompt = self.play(faulty(), WARM_UP, SWEEP)
        slow = self.play(faulty("--legal", "slow=500"), WARM_UP, SWEEP)
        self.assertEqual(rejections(slow), rejections(prompt))
        self.assertEqual(left_out(slow, SWEEP), [])
        self.assertLess(slow["duration_us"], 40e6)

    def test_one_that_does_not_gets_a_sample_and_no_blame(self):
        result = self.play(SLOW_NODE + " 24", WARM_UP, SWEEP)
        self.assertEqual(findings(result, "fail"), [])
        self.assertRegex(left_out(result, SWEEP)[0], r"left out \d+ of a loop's \d+ rounds")
        (entry,) = (entry for entry in result["requirements"] if entry["id"] == "MN-3.5.1-a")
        self.assertEqual((entry["verdict"], entry["partly_tested"]), ("pass", True))
        self.assertIn("--thorough", self.done.stdout)
        self.assertLess(result["duration_us"], 50e6)

    def test_one_wrong_round_of_a_pipeline_is_in_the_sample_that_follows(self):
        result = self.play(SLOW_NODE + " 9999 0x32A", WARM_UP, SWEEP, status=1)
        self.assertEqual({finding["requirement"] for finding in findings(result, "fail")},
                         {"MN-3.5.1-a"})

    def test_thorough_plays_every_case(self):
        arguments = [faulty("--legal", "slow=500"), WARM_UP, "ft/collision/gives-up-alias"]
        self.assertRegex(left_out(self.play(*arguments), arguments[2])[0], "The node is slow")
        result = self.play(*arguments, "--thorough")
        self.assertEqual(left_out(result, arguments[1]) + left_out(result, arguments[2]), [])
        self.assertIn("--thorough", record(result, WARM_UP)["rerun"])

    def test_a_prompt_node_and_virtual_time_lose_nothing(self):
        for dut in (ADAPTER + faulty(), faulty("--legal", "slow=500")):
            result = self.result("run", "FT", "MN", "--dut", dut, program=FAST)
            self.assertEqual([entry["id"] for entry in result["scenarios"]
                              if left_out(result, entry["id"])], [])

    def test_a_failure_is_not_proved_again(self):
        first, second = "ft/format/ignores-top-bit", "ft/format/ignores-top-bit-in-collisions"
        deaf = SLOW_NODE.split(" -B ")[0] + " " + self.write("deaf.py", f"""
            import runpy, sys
            sys.stdin = (line if line[:3] != ":X0" else "" for line in sys.stdin)
            runpy.run_path({SLOW_NODE.split(" -B ")[1]!r})""")
        result = self.play(deaf + " 9999", first, second, status=1)
        self.assertEqual(verdicts(result)["FT-4-g"], "fail")
        self.assertIn("had already failed", left_out(result, second)[0])
        result = self.play(deaf + " 9999", first, second, "--thorough", status=1)
        self.assertEqual(verdicts(result)[second], "fail")

    def test_a_late_node_fails_for_that_alone(self):
        result = self.play(faulty("--plain", "--legal", "slow=900"), "FT", "MN", status=1)
        self.assertEqual({finding["requirement"] for finding in findings(result, "fail")},
                         {"MN-3.7-a"})
        reasons = "".join(finding["message"] for finding in findings(result, "not-tested"))
        self.assertIn("late with every reply", reasons)
        self.assertLess(result["duration_us"], 200e6)


unittest.main()
