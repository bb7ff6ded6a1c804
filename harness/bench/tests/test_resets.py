"""Each way to reset a device, in virtual time."""
import sys
import unittest
from pathlib import Path

from program import FAST, ProgramTest, faulty, findings, verdicts

SWITCHED = (f"lockstep:{sys.executable} {Path(__file__).with_name('switched_node.py')} switch "
            f"{FAST} node --lockstep")
LOGIN = "ft/reserve/logs-in-at-power-up"


class Resets(ProgramTest):
    def test_none_reaches_the_login_tests_by_collisions(self):
        result = self.result("run", "FT", "MN", "--reset", "none")
        for tested in ["FT-6.2.1-c", "FT-6.2.1-e", "FT-6.2.3-d", "MN-3.5.4-a"]:
            self.assertEqual(verdicts(result)[tested], "pass")
        self.assertEqual((result["verdict"], verdicts(result)[LOGIN]), ("pass", "not-tested"))
        self.assertIn("need a reset", self.done.stdout)
        self.assertFalse(result["complete"])

    def test_none_with_a_node_that_never_returns_fails_nothing(self):
        result = self.result("run", "FT", "MN", "--reset", "none",
                             "--dut", faulty("--plain", "--legal", "never-returns"))
        for tested in ["FT-6.2.3-c", "FT-6.2.5-a", "FT-6.2.5-b", "MN-3.4.3-a", "MN-3.5.1-a"]:
            self.assertEqual(verdicts(result)[tested], "pass", tested)
        self.assertTrue(all(finding.get("remedy") for finding in findings(result, "not-tested")))

    def test_a_person_is_prompted_five_times_at_most(self):
        with open(self.folder / "switch", "w") as stderr:
            result = self.result("run", "--reset", "prompt", "--dut", SWITCHED, stderr=stderr,
                                 program=FAST)
        self.assertIn((self.folder / "switch").read_text().count("Please reset"), range(1, 6))
        for tested in [LOGIN, "FT-6.2.6-d", "MN-3.5.4-a"]:
            self.assertEqual(verdicts(result)[tested], "pass")

    def test_an_unanswered_prompt_is_not_repeated(self):
        result = self.result("run", LOGIN, "mn/duplicate/indicates", "--reset", "prompt",
                             "--dut", "reference")
        self.assertEqual(self.done.stderr.count("Please reset"), 1)
        self.assertEqual(verdicts(result)[LOGIN], "not-tested")

    def test_a_command_resets(self):
        self.write("switch", "")
        result = self.result("run", LOGIN, "mn/start", "--dut", SWITCHED,
                             "--reset", "run:sh -c 'echo Please reset >>switch'")
        self.assertEqual(verdicts(result)[LOGIN], "pass")

    def test_a_command_that_does_not_reset_stops_the_run(self):
        for command, cause in [("false", "status 1"), ("true", "no login followed"),
                               ("./gone", "gone")]:
            done = self.lccspec("run", LOGIN, "--reset", "run:" + command, "--dut", "reference",
                                status=3)
            self.assertIn(cause, done.stderr)

    def test_the_restart_datagram_resets(self):
        self.assertEqual(verdicts(self.result("run", "--reset", "datagram"))[LOGIN], "pass")

    def test_a_node_without_datagrams_is_not_failed_for_that(self):
        result = self.result("run", LOGIN, "mn/verify/answers", "--reset", "datagram",
                             "--dut", "reference:minimal")
        self.assertEqual(verdicts(result)[LOGIN], "not-tested")


unittest.main()
