"""Nodes with one behaviour of a real stack each: one bug gives one finding, and the run goes on."""
import unittest

from cause_case import CauseCase, having, names, python_node, steps

# Enough to show that a run goes on, and that damage is not laid to later scenarios.
LATER = ["ft/enquiry", "ft/collision/gives-up-alias", "mn/verify"]
NO_REPLAYS = ["--replay-budget", "0"]


class RealStacks(CauseCase):
    def quirk(self, name, *arguments, status=1):
        result = self.judge(python_node("quirk.py", name), *arguments, status=status)
        self.assertNotIn("stopped", result)
        self.assertEqual(having(result, "inconclusive"), [])
        return result

    def test_the_node_without_a_quirk_has_no_cause(self):
        self.assertEqual(self.quirk("none", *LATER, status=0)["causes"], [])

    def test_a_node_that_dies_on_odd_frames_is_judged_to_the_end(self):
        result = self.quirk("dies-on-odd-frame")
        self.assertEqual(names(result), [["FT-4-b", "FT-4-d"]])
        self.assertGreater(len(having(result, "pass")), 70)
        self.assertRegex(steps(result["causes"][0])[0], "frame: Standard")

    def test_damage_by_a_standard_frame_fails_only_its_clause(self):
        result = self.quirk("standard-frame-ends-defence", "ft/format/standard-id-is-no-alias",
                            *LATER)
        self.assertEqual(names(result), [["FT-4-b"]])

    def test_deafness_after_an_illegal_frame_is_one_warning(self):
        result = self.quirk("deaf-after-odd-ame", *LATER, status=0)
        self.assertEqual(having(result, "warn"), ["FT-6.2.3-b"])

    def test_deafness_after_a_legal_frame_names_the_frame(self):
        result = self.quirk("deaf-after-empty-stream-frame", "mn/format/ignores-reserved-formats",
                            *LATER)
        self.assertEqual(len(having(result, "fail")), 1)
        self.assertRegex(self.done.stdout, r"1\. \S+  Trigger: 1F490AAA# ")

    def test_mishandling_alias_zero_only_warns(self):
        result = self.quirk("zero-means-no-alias", "ft/alias/survives-alias-zero", status=0)
        self.assertEqual(having(result, "warn"), ["FT-6.3-f"])

    def test_a_new_id_at_each_start_is_noted_and_followed(self):
        self.quirk("new-id-each-start", "ft/reserve/logs-in-at-power-up",
                   "ft/collision/before-initialized",
                   *LATER, status=0)
        self.assertIn("The Node ID changed with a reset", self.done.stdout)

    def test_a_zero_id_fails_only_its_clause(self):
        self.assertEqual(names(self.quirk("zero-id", *NO_REPLAYS)), [["UI-4-b"]])

    def test_an_answer_while_reserving_also_comes_before_initialization(self):
        self.assertEqual(names(self.quirk("verified-while-reserving", "mn/start", *NO_REPLAYS)),
                         [["MN-3.2-a", "FT-5-b"]])

    def test_bugs_that_once_passed(self):
        for name, requirement in (("lists-no-consumer", "EV-6.2-a"),
                                  ("assigned-mti-as-ffff", "MN-3.3.4-a"),
                                  ("free-running-timer", "FT-6.2.1-c")):
            with self.subTest(name):
                result = self.quirk(name, requirement, *NO_REPLAYS)
                self.assertIn(requirement, having(result, "fail"))
                self.assertEqual(len(result["causes"]), 1)

    def test_rejecting_each_frame_of_a_datagram_warns(self):
        self.assertEqual(having(self.quirk("rejects-each-datagram-frame", "DG", status=0), "warn"),
                         ["DG-6-a"])

    def test_two_failures_of_one_bug_are_one_cause(self):
        for name, selectors, cause in (("rejects-oir", ["mn/errors"], ["MN-3.3.4-b", "MN-3.5.5-c"]),
                                       ("simple-without-oir", ["MN-4.1.2-a", "mn/reject"],
                                        ["MN-3.5.1-a", "MN-4.1.2-a"]),
                                       ("oir-without-mti", ["mn/protocols"],
                                        ["MN-3.3.4-a", "MN-3.5.1-a"])):
            with self.subTest(name):
                result = self.quirk(name, *selectors)
                self.assertEqual(names(result), [cause])
                self.assert_fails_again(result["causes"][0])

    def test_a_cid_that_is_taken_for_ame_fails_the_clause_on_cid_frames(self):
        result = self.quirk("cid1-taken-for-ame", "FT-6.1-d", "FT-6.1-e")
        self.assertEqual(names(result), [["FT-6.1-e"]])
        self.assertIn("in: [CID1]", result["causes"][0]["reproducer"])


if __name__ == "__main__":
    unittest.main()
