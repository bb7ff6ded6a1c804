"""Isolating, shrinking and grouping failures, and going on after a fatal frame."""
import json
import re
import shlex
import unittest
import xml.etree.ElementTree as ElementTree

import program
from cause_case import CauseCase, having, names, python_node, steps

TOP_BIT = "ft/format/ignores-top-bit"
REJECTS = "mn/reject/unknown-addressed"


def hidden(*bugs):
    return python_node("hidden_state.py", *bugs)


def faulty(*faults):
    return program.faulty(*(f"--fault {fault}" for fault in faults))


class Causes(CauseCase):
    def scenario(self, name, covers, *lines):
        head = f"id: {name}\ntitle: {name}\ncovers: [{covers}]\nsteps:\n"
        return self.write(f"{name}.yaml", head + "".join(f"  - {line}\n" for line in lines))

    def asks_unknown(self):
        return self.scenario("unknown", "MN-3.5.1-a", "send: {frame: Message, mti: 0x048}",
                             "expect: OIR")

    def test_three_faults_are_three_causes_and_lead_every_format(self):
        result = self.judge(faulty("no-defence", "oir-length=2", "ignores=0xDE8"), "FT-6.2.5-a",
                            REJECTS,
                            "SN-6.2-a", "--html", "r.html", "--junit", "r.xml")
        self.assertCountEqual([cause[0] for cause in names(result)],
                              ["FT-6.2.5-a", "MN-3.3.4-a", "SN-6.2-a"])
        self.assertCountEqual(sum(names(result), []), having(result, "fail"))
        self.assertRegex(self.done.stdout, r"\A.*\n(  .*\n)?\nCauses\n  1\. ")
        self.assertIn('<main>\n<section id="causes">', (self.folder / "r.html").read_text())
        suites = ElementTree.parse(self.folder / "r.xml").getroot()
        self.assertEqual(suites[0].get("name"), "causes")
        again = self.lccspec("report", "result.json", "--json", "-", status=1)
        self.assertEqual(json.loads(again.stdout)["causes"], result["causes"])
        for cause in result["causes"]:
            self.assert_fails_again(cause)

    def test_a_sweep_shrinks_to_its_one_frame_and_is_saved(self):
        node = faulty("standard-id-hangs=0x2B7")
        cause, = self.judge(node, "ft/format/ignores-standard-frames", "--reproducers",
                            "found")["causes"]
        self.assertEqual(steps(cause), ["send: {frame: Standard, id: 0x2B7}", "alive"])
        self.assertLess(len(cause["evidence"]["frames"]), 100)
        self.judge(node, cause["saved_as"], "--replay-budget", "0")
        self.judge("reference", cause["saved_as"], status=0)

    def test_late_damage_is_blamed_on_the_scenario_that_did_it(self):
        result = self.judge(hidden("remote-ends-rejections"), "ft/format/ignores-remote-frames",
                            "ft/format/slice-is-no-code",
                            self.asks_unknown())
        self.assertEqual(names(result), [["FT-4-d", "MN-3.5.1-a"]])
        self.assertIn("run ft/format/ignores-remote-frames unknown.yaml --dut",
                      result["causes"][0]["rerun"])
        self.assert_fails_again(result["causes"][0])

    def test_a_second_login_is_named_and_its_scenario_is_not_failed(self):
        collides = self.scenario("collides", "FT-6.2.5-b", "send: {frame: RID, from: dut.alias}",
                                 "expect: AMR")
        asks = self.scenario("asks", "MN-3.5.1-a", "send: {frame: Message, mti: 0x048}",
                             "expect: OIR",
                             "reserving")
        result = self.judge(hidden("rejects-on-first-login"), collides, asks)
        self.assertEqual(names(result), [["MN-3.5.1-a"]])
        self.assertIn("Only after a second login.", result["causes"][0]["pattern"])
        self.assert_fails_again(result["causes"][0])

    def test_a_failure_that_needs_repeats_gets_their_count(self):
        once = self.scenario("once", "MN-3.4.2-a", "send: VerifyNodeAddressed",
                             "expect: VerifiedNode")
        many = self.scenario("many", "MN-3.4.2-a",
                             *["send: VerifyNodeAddressed", "expect: VerifiedNode"] * 16)
        cause, = self.judge(hidden("verifies-16-times"), many, once)["causes"]
        self.assertIn("run once.yaml --repeat 17 ", cause["rerun"])
        self.assertIn("from the 17th time on", cause["pattern"])
        self.assert_fails_again(cause)

    def test_the_askers_that_it_fails_are_found(self):
        cause, = self.judge(hidden("rejects-low-askers"), self.asks_unknown())["causes"]
        self.assertEqual(cause["pattern"], "Only for askers from 0x800 up.")

    def test_without_a_reset_a_command_is_unconfirmed(self):
        cause, = self.judge(faulty("no-defence"), "FT-6.2.5-a", "--reset", "none")["causes"]
        self.assertNotIn("confirmed", cause)
        self.assertNotIn("Rerun:", self.done.stdout)
        self.assertIn("# unconfirmed", self.done.stdout)

    def test_a_fatal_frame_is_withheld_from_other_standards(self):
        other = self.scenario("other", "FT-6.2.5-a", "send: {frame: Message, mti: 0x048}",
                              "send: {frame: CID7, from: dut.alias}", "expect: RID")
        result = self.judge(hidden("deaf-on-unknown-mti"), self.asks_unknown(), other)
        self.assertEqual(having(result, "fail"), ["MN-3.5.1-a"])
        self.assertIn("FT-6.2.5-a", having(result, "not-tested"))
        self.assertIn("assertion failed: mti", self.done.stdout)

    def test_without_a_reset_it_says_how_to_go_on(self):
        self.judge(faulty("standard-crashes"), "ft/format/ignores-standard-frames", "mn/verify",
                   "ft/enquiry", "--reset", "none", status=3)
        advice = re.search(r"(\d+) of \d+ scenarios are left.* go on with: (.*)", self.done.stdout)
        rest = self.result(*shlex.split(advice[2])[1:])
        self.assertEqual(len(rest["scenarios"]), int(advice[1]))

    def test_skipped_scenarios_are_not_played(self):
        (self.folder / "profile.yaml").write_text("skip: [FT-4-b]\n")
        result = self.judge(faulty("standard-crashes"), "ft/format", "--profile", "profile.yaml",
                            "--skip", TOP_BIT,
                            "--skip", "FT-6.1-d", status=0)
        self.assertNotIn(TOP_BIT, [record["id"] for record in result["scenarios"]])
        self.assertEqual(result["selection"],
                         f"ft/format --skip FT-4-b --skip {TOP_BIT} --skip FT-6.1-d")

    def test_bad_options_are_refused(self):
        for arguments, words in ((["--skip", "ft/nothing"], "is no scenario"),
                                 (["FT", "--skip", "ft"], "every"),
                                 (["--resume-at", "x"], "no scenario of this run"),
                                 (["--repeat", "0"], "takes 1"),
                                 (["--replay-budget", "soon"], "seconds")):
            with self.subTest(arguments):
                self.assertIn(words, self.lccspec("run", *arguments, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
