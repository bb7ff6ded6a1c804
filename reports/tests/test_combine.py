"""Several results at once: merged shards, and --compare."""
import json
import unittest

from report_case import FORMAT_1, MINIMAL, ReportCase, by_id, stored


def shard(place, scenarios, verdict, **members):
    """The stored run, as a shard that played only those scenarios would tell it."""
    result = stored()
    for requirement in result["requirements"]:
        requirement.update(verdict="not-tested", basis="none")
    return {**result, "scenarios": [result["scenarios"][i] for i in scenarios], "shard": place,
            "suite_partial": True, "verdict": verdict, **members}


class Merge(ReportCase):
    def merge(self, *shards, status):
        names = [self.save(result, f"{number}.json") for number, result in enumerate(shards)]
        done = self.report(*names, "--json", "-", status=status)
        return done.stderr if status == 2 else json.loads(done.stdout)

    def test_all_shards_give_the_whole_run(self):
        whole = self.merge(shard("2/2", [2, 3, 4, 5], "inconclusive"), shard("1/2", [0, 1], "fail"),
                           status=1)
        self.assertEqual(whole, {**stored(), "duration_us": 49000000,
                                 "notes": stored()["notes"] + ["Merged from 2 of 2 shards."]})

    def test_missing_shards_leave_no_judgement(self):
        whole = self.merge(shard("1/4", [2], "pass"), shard("3/4", [5], "pass"), status=3)
        self.assertEqual(whole["stopped"], "shards 2/4, 4/4 are missing")
        self.assertTrue(whole["suite_partial"])
        self.assertFalse(whole["complete"])

    def test_a_stopped_shard_stops_the_whole(self):
        first = shard("1/2", [], "inconclusive", stopped="no device")
        by_id(first["requirements"])["MN-3.6-a"].update(inapplicable=False, reason="Unknown.")
        whole = self.merge(first, shard("2/2", [2], "pass"), status=3)
        self.assertEqual(whole["stopped"], "shard 1/2: no device")
        self.assertEqual(by_id(whole["requirements"])["MN-3.6-a"],
                         by_id(stored()["requirements"])["MN-3.6-a"])

    def test_selectors_keep_the_whole_partial_and_benches_may_differ(self):
        first = shard("1/2", [2], "pass", selected=True, identity=[["Node name", "Left"]])
        first["scenarios"][0]["named"] = True
        whole = self.merge(first, shard("2/2", [5], "pass", selected=True, link="can:can1",
                                        identity=[["Node name", "Right"], ["Model", "T4"]],
                                        notes=["Another bench."]), status=0)
        self.assertTrue(whole["suite_partial"])
        self.assertEqual(whole["link"], "can:can0; can:can1")
        self.assertEqual(whole["identity"], [["Node name", "Left"], ["Model", "T4"]])
        self.assertIn("Another bench.", whole["notes"])

    def test_strangers_are_refused(self):
        def with_first(**members):
            first, *rest = shard("2/2", [], "pass")["requirements"]
            return {"requirements": [{**first, **members}, *rest]}

        for change, message in [
            ({"shard": "1/2"}, "are both shard 1/2"),
            ({"shard": "2/3"}, "number of shards"),
            ({"shard": "3/2"}, "not the result of a run with --shard"),
            ({"suite_sha256": "cd"}, "differ in the suite"),
            ({"requirements": []}, "differ in the suite"),
            ({"version": "9"}, "version of lccspec"),
            ({"edition": 2021}, "edition"),
            ({"selected": True}, "selectors"),
            (with_first(inapplicable=True), "requirements that apply"),
            (with_first(declared="It does."), "declarations"),
            (with_first(known_failure="Soon."), "known failures"),
            ({"device_name": "Another"}, "device"),
            ({"identity": [["Software", "1.5"]]}, "Software"),
            ({"verdict": "fail"}, "do not bear out its verdict"),
            ({"format": 2}, "has format 2"),
        ]:
            with self.subTest(message):
                self.assertIn(message, self.merge(shard("1/2", [2], "pass"),
                                                  {**shard("2/2", [5], "pass"), **change},
                                                  status=2))
        self.assertIn("not the result of a run with --shard",
                      self.merge(stored(), stored(), status=2))
        for key, more, message in [("selection", {}, "selectors"), ("configuration", {}, "options"),
                                   ("link", {"virtual_time": True}, "device")]:
            self.assertIn(f"differ in the {message}",
                          self.merge(shard("1/2", [2], "pass", **{key: "a"}, **more),
                                     shard("2/2", [5], "pass", **{key: "b"}, **more), status=2))


class Compare(ReportCase):
    def compare(self, old, new, status):
        return self.report("--compare", self.save(old, "old.json"), self.save(new, "new.json"),
                           status=status).stdout

    def test_each_change_is_named(self):
        def result(verdict):
            requirements = {"absent": [], "declared": [
                {"id": "FT-4-b", "verdict": "pass", "basis": "declared"}]}.get(
                    verdict, [{"id": "FT-4-b", "verdict": verdict}])
            return {**MINIMAL, "requirements": requirements + [{"id": "FT-4-c", "verdict": "pass"}]}

        for old, new, heading, status in [
            ("pass", "fail", "Regressions", 1), ("not-tested", "fail", "Regressions", 1),
            ("absent", "fail", "Regressions", 1), ("fail", "pass", "Fixes", 0),
            ("fail", "fail", "Still failing", 0), ("pass", "warn", "New warnings", 0),
            ("fail", "declared", "No longer judged", 0), ("fail", "absent", "No longer judged", 0),
            ("pass", "inconclusive", "No longer judged", 3),
            ("not-tested", "pass", "Newly judged", 0),
        ]:
            with self.subTest(old=old, new=new):
                self.assertIn(f"{heading}\n  FT-4-b  {old} -> ",
                              self.compare(result(old), result(new), status))
        self.assertNotIn("FT-4-b", self.compare(result("pass"), result("pass"), 0))

    def test_a_regression_comes_with_its_evidence(self):
        old = {**stored(), "suite_sha256": "cd"}
        by_id(old["requirements"])["FT-6.2.5-b"]["verdict"] = "pass"
        for finding in old["scenarios"][1]["findings"][:3]:
            finding["verdict"] = "pass"
        new = stored()
        new["scenarios"][5]["findings"][1].update(verdict="fail", message="it came twice")
        text = self.compare(old, new, 1)
        for words in ("no AMR came", "it came twice", "suites or editions differ",
                      "2 regressions, 0 fixes, 1 still failing"):
            self.assertIn(words, text)

    def test_a_dead_device_is_no_improvement(self):
        dead = {**MINIMAL, "verdict": "inconclusive", "requirements": [], "scenarios": []}
        self.assertIn("0 regressions, 0 fixes", self.compare(stored(), dead, 3))

    def test_an_unreadable_result_is_bad_input(self):
        self.assertIn("absent", self.report("--compare", FORMAT_1, "absent", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
