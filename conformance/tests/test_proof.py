"""A requirement passes only as far as the run has shown what its clause says."""
import json
import os
import subprocess
import unittest

import trial


def run(*arguments):
    done = subprocess.run([os.environ["LCCSPEC_FAST"], "run", *arguments, "--json", "-"],
                          stdin=subprocess.DEVNULL, capture_output=True, check=False)
    return json.loads(done.stdout)


def on_node(flags, *arguments):
    return run(*arguments, "--dut", f"lockstep:{os.environ['TEST_NODE']} {flags}")


def entry(result, requirement):
    return next(each for each in result["requirements"] if each["id"] == requirement)


class Proof(unittest.TestCase):
    def test_overlapping_payloads_that_are_not_consumed_prove_nothing(self):
        result = run("EV-7-c", "--dut", f"lockstep:{os.environ['FLAWED']} one-payload-buffer")
        self.assertEqual(entry(result, "EV-7-c")["verdict"], "not-tested")
        result = on_node("--legal only-produces", "EV-7-c")
        self.assertEqual(entry(result, "EV-7-c")["verdict"], "not-applicable")

    def test_an_amr_that_met_no_error_is_tested_in_part(self):
        result = on_node("--plain --fault tx-error-loses=amr", "FT-6.2.4-a")
        self.assertTrue(entry(result, "FT-6.2.4-a")["partly_tested"])

    def test_what_is_tested_in_part_without_actions_and_bus_faults(self):
        result = on_node("--plain --legal answers-options")
        self.assertEqual([each["id"] for each in result["requirements"]
                          if each.get("partly_tested")],
                         ["FT-5-b", "FT-6.2.2-b", "FT-6.2.4-a", "FT-6.2.4-b", "FT-6.3-b",
                          "MN-3.7-b"])

    def test_doubtful_answers_to_a_datagram_warn(self):
        for freedoms, words in (("rejects-every-frame,datagram-limit=16", "more than once"),
                                ("accepts-datagrams", "nothing uses")):
            result = on_node(f"--legal {freedoms}", "dg/receive/one-reply")
            self.assertEqual(entry(result, "DG-6-a")["verdict"], "warn")
            self.assertIn(words, json.dumps(result["scenarios"]))

    def test_a_range_as_the_only_answer_warns_and_proves_nothing(self):
        result = on_node("--legal event-ranges,answers-with-range", "EV-4.7-a", "EV-6.3-a")
        self.assertEqual([entry(result, rule)["verdict"] for rule in ("EV-4.7-a", "EV-6.3-a")],
                         ["not-tested", "warn"])

    def test_rules_for_other_node_ids_do_not_apply(self):
        rules = "UI-5.8-a", "UI-5.8-b", "UI-5.10-a"
        for flags, passing in (("", ()), ("--node 06.01.00.00.00.03 --legal no-events", rules[:2])):
            result = on_node(flags, "UI")
            for rule in rules:
                self.assertEqual(entry(result, rule)["verdict"],
                                 "pass" if rule in passing else "not-applicable")

    def test_the_references_declarations_make_the_test_node_complete(self):
        profile = trial.CONFORMANCE / "profiles/reference.yaml"
        self.assertLessEqual(len(trial.load(profile)["declared"]), 10)
        self.assertTrue(on_node("", "--profile", str(profile))["complete"])


if __name__ == "__main__":
    unittest.main()
