"""What a result may claim: declarations, partial runs, stored verdicts, shards and fixes."""
import json
import os
import shutil
import unittest

import yaml

from program import FAST, SOURCE, ProgramTest, faulty, verdicts

COLLIDES = faulty("--fault", "standard-collides")


def declare_all():
    return json.dumps({"declared": {
        requirement["id"]: "Trust us."
        for path in sorted(SOURCE.glob("conformance/requirements/*.yaml"))
        for section in yaml.load(path.read_text(), Loader=yaml.CSafeLoader)["sections"]
        for requirement in section["requirements"]}})


def by_id(result):
    return {entry["id"]: entry for entry in result["requirements"]}


def declared(result):
    return {entry["id"] for entry in result["requirements"] if entry["basis"] == "declared"}


class Declarations(ProgramTest):
    def test_they_make_no_partial_run_complete(self):
        profile = self.write("all.yaml", declare_all())
        for arguments in (["run", "UI"], ["run", "--shard", "1/100"], ["explore", "--episodes=1"]):
            with self.subTest(arguments):
                result = self.result(*arguments, "--profile", profile, "--dut",
                                     faulty("--fault", "overload-hangs"))
                self.assertFalse(result["complete"])
                self.assertIn(". Not complete", self.done.stdout)
                self.assertEqual(verdicts(result)["FT-4-e"], "not-tested")
                self.assertIn("UI-4-c", declared(result))

    def test_they_replace_no_reset(self):
        result = self.result("run", "--profile", self.write("all.yaml", declare_all()),
                             "--dut", faulty(), "--reset", "none", program=FAST)
        self.assertFalse(result["complete"])
        self.assertRegex(self.done.stdout, r"\d+ need a reset: .* Do not turn resets off")
        self.assertIn("A declaration does not count where this bench can test", self.done.stdout)

    def test_what_states_nothing_does_not_count(self):
        profile = self.write("p.yaml", """
            declared: {FT-6.3-c: false, UI-4-c: TODO, FT-4-e: "no", MN-3.3.5-c: "?",
                       MN-7.3.4-b: No reply is ever missed.}""")
        result = self.result("run", "--profile", profile, "--dut", faulty("--plain"), program=FAST)
        self.assertEqual(declared(result), {"MN-7.3.4-b"})
        self.assertRegex(self.done.stdout, "states nothing does not count: FT-4-e, .*UI-4-c")

    def test_none_is_asked_for_that_the_profile_has(self):
        entry = by_id(self.result("run", "EV-7-c", "ev/payload", program=FAST))["EV-7-c"]
        self.assertEqual(entry["remedy"], "Run the whole suite, for its declaration to count.")

    def test_a_run_with_no_device_passes_nothing(self):
        result = self.result("run", "--profile", self.write("all.yaml", declare_all()),
                             "--dut", "lockstep:true", status=3)
        self.assertNotIn("pass", verdicts(result).values())


class Runs(ProgramTest):
    def test_a_selection_that_exercises_nothing_passes_nothing(self):
        result = self.result("run", "DG", "--dut", "reference:minimal", status=3)
        self.assertNotIn("pass", verdicts(result).values())
        self.assertIn("Nothing that was selected was exercised", self.done.stdout)
        self.result("run", "DG", "mn/verify/answers", "--dut", "reference:minimal")

    def test_a_part_that_was_not_tested_shows_and_no_word_covers_it(self):
        result = self.result("run", "--profile", self.write("all.yaml", declare_all()), "--dut",
                             faulty("--plain", "--fault", "tx-error-loses=amr"), "--verbose",
                             program=FAST)
        entry = by_id(result)["FT-6.2.4-a"]
        self.assertEqual((entry["partly_tested"], entry["need"]), (True, "bus-fault"))
        self.assertFalse(result["complete"])
        self.assertRegex(self.done.stdout, r"FT-6\.2\.4-a .*\n +Tested only in part: ")
        self.assertNotIn("through lockstep", self.done.stdout)

    def test_only_what_nothing_exercised_says_so(self):
        result = self.result("run", "--dut", COLLIDES, status=1, program=FAST)
        self.assertEqual({entry["verdict"] for entry in result["requirements"]
                          if "Nothing exercised" in entry.get("reason", "")} - {"not-tested"},
                         set())
        self.assertNotIn("reason", by_id(result)["FT-4-b"])

    def test_a_passing_run_fits_a_screen_and_verbose_gives_the_outline(self):
        result = self.result("run", program=FAST, env={**os.environ, "COLUMNS": "80"})
        lines = self.done.stdout.splitlines()
        standards = {entry["standard"] for entry in result["requirements"]}
        self.assertLessEqual(len(lines), len(standards) + 24)
        self.assertLessEqual(max(map(len, lines)), 80)
        outline = self.lccspec("report", "result.json", "--verbose").stdout
        self.assertIn("FT  CAN Frame Transfer\n  3  References and Context\n    ✔ FT-3-a", outline)
        self.assertEqual([name for name in by_id(result) if f" {name}  " not in outline], [])

    def test_a_tolerance_set_by_hand_stands_beside_the_verdict(self):
        profile = self.write("p.yaml", "tolerance: 3ms")
        run = ["run", "mn/verify/answers", "--dut", "model:usb,lose=0,stall=0"]
        self.assertNotIn("by hand", self.lccspec(*run, "--log", "a.log").stdout)
        for arguments in ([*run, "--profile", profile],
                          ["check", "a.log", "--tester", "T", "--tolerance", "3ms"]):
            self.assertRegex(" ".join(self.lccspec(*arguments).stdout.split()),
                             r"(Link: |Log: a\.log).* Tolerance set by hand: 3 ms\. PASS")

    def test_a_suite_that_lacks_tests_is_not_complete(self):
        self.write("suite/requirements/ft.yaml", """
            standard: FT
            title: T
            sections:
              - {section: "6.2.3", title: T,
                 requirements: [{id: FT-6.2.3-c, level: shall, summary: S}]}""")
        self.write("suite/scenarios/one.yaml", """
            id: one
            title: T
            covers: [FT-6.2.3-c]
            steps: [send: {frame: AME}, expect: {frame: AMD, proves: FT-6.2.3-c}]""")
        result = self.result("run", "--suite", "suite", "--dut", COLLIDES)
        self.assertEqual((verdicts(result)["FT-6.2.3-c"], result["complete"]), ("pass", False))
        self.assertIn("it lacks or alters some", self.done.stdout)

    def test_a_suite_that_only_adds_is_not_partial(self):
        for part in ("requirements", "scenarios"):
            shutil.copytree(SOURCE / "conformance" / part, self.folder / "suite" / part)
        self.write("suite/scenarios/more.yaml", "{id: more, title: T, steps: [alive]}")
        result = self.result("run", "--suite", "suite", "--dut", faulty(), program=FAST)
        self.assertTrue(result["suite_changed"])
        self.assertNotIn("partial", result)

    def test_a_suite_that_alters_a_test_is_partial(self):
        for name, text in [
            ("scenarios/ft/6.2.1-conflict-edges.yaml",
             "{id: ft/reserve/restarts-at-the-last-moment, title: T, steps: [alive]}"),
            ("procedures/own.yaml",
             "procedures: {expect-restart: {takes: {proves: x}, steps: []}}"),
        ]:
            with self.subTest(name):
                folder = name.partition("/")[0]
                for part in ("requirements", "scenarios"):
                    shutil.copytree(SOURCE / "conformance" / part, self.folder / folder / part)
                self.write(f"{folder}/{name}", text)
                self.assertTrue(self.result("run", "UI", "--suite", folder)["suite_reduced"])


class Stored(ProgramTest):
    def test_an_empty_pass_is_no_pass(self):
        empty = {"format": 1, "verdict": "pass", "complete": True, "requirements": [],
                 "scenarios": []}
        result = self.result("report", self.write("a.json", json.dumps(empty)), status=3)
        self.assertEqual((result["verdict"], result["complete"]), ("inconclusive", False))
        self.assertIn("a.json says pass, complete", self.done.stderr)

    def test_edited_verdicts_yield_to_the_findings(self):
        edited = self.result("run", "FT-4-b", "--dut", COLLIDES, status=1)
        for entry in [edited, *edited["requirements"], *edited["scenarios"]]:
            entry["verdict"] = "pass"
        edited["complete"] = True
        result = self.result("report", self.write("a.json", json.dumps(edited)), status=1)
        self.assertEqual((verdicts(result)["FT-4-b"], verdicts(result)["FT-4-e"],
                          result["complete"]), ("fail", "not-tested", False))


class Shards(ProgramTest):
    def shard(self, number, *arguments):
        self.lccspec("run", *arguments, "--shard", f"{number}/2", "--json", f"shard-{number}.json",
                     program=FAST)
        return f"shard-{number}.json"

    def test_those_of_different_devices_or_runs_do_not_merge(self):
        profile = self.write("p.yaml", "options: {duplicate-event: true}")
        for first, second, subject in [
            (["--dut", "reference:minimal"], ["--dut", "reference"], "device"),
            (["FT-6.2", "--dut", faulty()], ["FT-6.2", "--dut", faulty("--plain")], "device"),
            (["FT-6.2"], ["FT-6.2.5"], "selectors"),
            (["FT-6.2", "--dut", faulty()], ["FT-6.2", "--dut", faulty(), "--profile", profile],
             "options"),
        ]:
            done = self.lccspec("report", self.shard(1, *first), self.shard(2, *second), status=2)
            self.assertIn(f"they differ in the {subject}", done.stderr)

    def test_a_flag_demands_them_all(self):
        first = self.shard(1)
        self.assertFalse(self.result("report", first)["complete"])
        self.assertIn("shard 2/2 is missing",
                      self.lccspec("report", "--all-shards", first, status=3).stdout)
        self.assertTrue(self.result("report", "--all-shards", first, self.shard(2))["complete"])
        self.lccspec("report", "--all-shards", "result.json")


class Fixes(ProgramTest):
    NARROWER = ["run", "ft/format/standard-id-is-no-alias", "--dut",
                faulty("--fault", "standard-id-hangs=0x2B7")]

    def test_only_a_whole_run_proves_one(self):
        self.lccspec("run", "FT-4-b", *self.NARROWER[2:], "--json", "old.json", status=1)
        self.assertEqual(verdicts(self.result(*self.NARROWER))["FT-4-b"], "pass")
        text = self.lccspec("report", "--compare", "old.json", "result.json").stdout
        self.assertRegex(text, "No longer judged\n(  .*\n)*  FT-4-b  fail -> ")
        self.assertIn(" 0 fixes", text)
        self.result("run", "--dut", faulty(), program=FAST)
        text = self.lccspec("report", "--compare", "old.json", "result.json").stdout
        self.assertIn("Fixes\n  FT-4-b  fail -> pass", text)

    def test_a_run_that_does_not_play_what_showed_the_fault_proves_none(self):
        own = self.write("own.yaml", """
            {id: own, title: T, covers: [FT-4-b], steps: [send: AME, forbid: AMD]}""")
        log = self.write("a.log", "10701320#050101012263\n19170320#0501010122\n")
        self.result("run", "--dut", faulty(), program=FAST)
        for older in (["run", own, "--dut", faulty()], ["check", log]):
            self.lccspec(*older, "--json", "old.json", status=1)
            text = self.lccspec("report", "--compare", "old.json", "result.json").stdout
            self.assertIn("fail -> not seen, but what showed it was not played", text)
            self.assertIn(" 0 fixes", text)

    def test_a_known_failure_is_no_longer_judged_by_a_narrower_run(self):
        profile = self.write("p.yaml", "known-failures: {FT-4-b: Soon.}")
        text = self.lccspec(*self.NARROWER, "--profile", profile).stdout
        self.assertRegex(text, "no longer judged.*FT-4-b")
        self.assertNotIn("now passes", text)


class Inputs(ProgramTest):
    def test_none_is_overwritten(self):
        scenario = "{id: mine, title: T, steps: [alive]}"
        for name in ("d.yaml", "e.yaml", "suite/s.yaml", "folder/f.yaml"):
            self.write(name, scenario)
        self.write("p.yaml", "{link: 'lockstep:python3 node.py', actions: {info: ./ask info}}")
        self.write("g.yaml", "{id: g, title: T, steps: [let: {image: {file: image.bin}}]}")
        for name in ("ask", "image.bin"):
            self.write(name, "kept")
        shutil.copy(SOURCE / "examples/python-device/node.py", self.folder)
        for number in "12":
            self.lccspec("run", "FT-6.2.3", "--shard", f"{number}/2", "--json", f"{number}.json",
                         "--log", f"{number}.log")
        (self.folder / "soft").symlink_to("p.yaml")
        os.link(self.folder / "1.log", self.folder / "hard")

        def contents():
            return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

        before = contents()
        for command in ("report --html 1.json 2.json", "report --json 1.json 2.json",
                        "report 1.json 2.json --json suite/../2.json", "run d.yaml --log d.yaml",
                        "run --log d.yaml e.yaml", "run folder --junit folder/f.yaml",
                        "run --profile p.yaml --html soft", "run --profile p.yaml --log node.py",
                        "run --suite suite --json suite/s.yaml", "check 1.log --html hard",
                        "run g.yaml --log image.bin", "run --profile p.yaml --log ask",
                        "run --dut model:usb:lockstep:node.py --log node.py",
                        "explore --profile p.yaml --log p.yaml", "check --json 1.log 2.log"):
            with self.subTest(command):
                self.assertIn("overwrite", self.lccspec(*command.split(), status=2).stderr)
                self.assertEqual(contents(), before)
        with open(self.folder / "1.json") as piped:
            self.lccspec("report", "-", "--json", "1.json", stdin=piped, status=2)
        self.assertIn("both", self.lccspec("run", "--log", "a", "--json", "a", status=2).stderr)

    def test_an_earlier_report_is_overwritten(self):
        for _ in range(2):
            self.lccspec("run", "FT-6.2.3", "--shard", "1/2", "--json", "1.json", "--log", "a.log")
            self.lccspec("report", "1.json", "--json", "copy.json", "--html", "a.html")


if __name__ == "__main__":
    unittest.main()
