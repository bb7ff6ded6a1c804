"""What users stored with the release. FAULT_STRIDE=1 tries its suite on every fault."""
import json
import os
import re
from xml.etree import ElementTree

from release import ReleaseTest, load_yaml, main

SUITE = "release/conformance"


def lost_parts(stored, today, place=""):
    """The places in `stored` whose values `today` lacks. It may have further keys."""
    if isinstance(stored, dict) and isinstance(today, dict):
        return [lost for key, value in stored.items()
                for lost in lost_parts(value, today.get(key), f"{place}.{key}")]
    if isinstance(stored, list) and isinstance(today, list) and len(stored) == len(today):
        return [lost for index, pair in enumerate(zip(stored, today))
                for lost in lost_parts(*pair, f"{place}[{index}]")]
    return [] if stored == today else [place]


def without_corrected(result):
    """A stored result, less what reading it works out again and may correct: the explanation of
    each verdict, and the passes that no frame earned in a run that is partial or has no device."""
    whole = not (result.get("suite_partial") or result.get("stopped"))
    for entry in result["requirements"]:
        if entry["basis"] == "evidence" or not whole:
            entry.pop("reason", None)
            entry.pop("remedy", None)
        if entry["basis"] in ("declared", "inherent") and not whole:
            del entry["verdict"], entry["basis"]
    return result


class Suite(ReleaseTest):
    def passed_by(self, dut):
        """The release also listed the reference gateway's passes under the reference node."""
        return [name for name in self.facts["passing"][dut]
                if dut != "reference" or not name.startswith("gw/")]

    def test_it_passes_the_reference(self):
        for dut in self.facts["passing"]:
            with self.subTest(dut):
                self.assert_none_lost(self.passed_by(dut),
                                      self.space.passing_scenarios(f"--suite {SUITE} --dut {dut}"))

    def test_it_fails_faulty_nodes(self):
        faults = load_yaml(self.space.folder / SUITE / "faults.yaml")["faults"]
        for fault in faults[::int(os.environ.get("FAULT_STRIDE", "12"))]:
            with self.subTest(fault["name"]):
                command = (f"lccspec run --suite {SUITE} --node 05.01.01.01.22.63 --dut "
                           f"'lockstep:\"{os.environ['TEST_NODE']}\" --fault {fault['name']}'")
                # The requirement's own scenarios are quicker, and mostly do.
                self.assertTrue(any(self.fails(command + part, fault["breaks"])
                                    for part in (f" {fault['breaks']} --fail-fast", "")), command)

    def fails(self, command, requirement):
        return any((entry["id"], entry["verdict"]) == (requirement, "fail")
                   for entry in self.space.result(command, status=None)["requirements"])

    def test_lint_and_list_accept_it(self):
        self.space.run(f"lccspec lint --suite {SUITE} {SUITE}/scenarios {SUITE}/requirements")
        self.space.run(f"lccspec list --suite {SUITE} --coverage")

    def test_its_scenarios_play_as_a_users_own_files(self):
        files = sorted(str(path.relative_to(self.space.folder))
                       for path in self.space.release.glob("conformance/scenarios/**/*.yaml"))
        self.space.run(["lccspec", "lint", *files])
        self.assert_none_lost(self.passed_by("reference"),
                              self.space.passing_scenarios(" ".join(files)))

    def test_a_scenario_that_explore_wrote_still_shows_its_failure(self):
        scenarios = list(self.space.folder.glob("stored/explored/*.yaml"))
        self.assertTrue(scenarios)
        for path in scenarios:
            self.space.run(["lccspec", "run", path, "--dut", "lockstep:python3 hasty.py"], status=1)
            self.space.run(["lccspec", "run", path])


class Profiles(ReleaseTest):
    def test_the_references_still_declares(self):
        path = f"{SUITE}/profiles/reference.yaml"
        result = self.space.result(f"lccspec run UI --profile {path}")
        declared = load_yaml(self.space.folder / path)["declared"]["UI-4-c"]
        entry, = (entry for entry in result["requirements"] if entry["id"] == "UI-4-c")
        self.assertIn(declared, entry.values())

    def test_the_manuals_example(self):
        page = (self.space.release / "docs/profiles.md").read_text()
        (self.space.folder / "manual.yaml").write_text(re.search("```yaml(.*?)```", page, re.S)[1])
        self.space.run("lccspec lint manual.yaml")

    def test_the_other_keys_take_effect(self):
        (self.space.folder / "hasty.yaml").write_text(json.dumps({
            "format": 1, "name": "Hasty", "identity": {"Maker": "Example"}, "edition": 2021,
            "link": "lockstep:python3 hasty.py", "shared-bus": True, "boot-time": "3s",
            "tolerance": "1ms", "indicators": {"duplicate-id": "The red LED blinks."},
            "known-failures": {"FT-6.2.1-c": "It waits 100 ms."}}))
        result = self.space.result("lccspec run FT-6.2.1-c --profile hasty.yaml")
        self.assertEqual((result["verdict"], result["edition"]), ("fail", 2021))


class Results(ReleaseTest):
    def test_each_opens_whole(self):
        for name, status in self.facts["results"].items():
            with self.subTest(name):
                today = self.space.result(
                    f"lccspec report stored/{name} --html out.html --junit out.xml", status)
                stored = json.loads((self.space.folder / "stored" / name).read_text())
                self.assertEqual(lost_parts(without_corrected(stored), today), [])
                junit = ElementTree.parse(self.space.folder / "out.xml")
                self.assertTrue(junit.findall(".//testcase"))

    def test_shards_merge(self):
        names = ("stored/shard-1.json", "stored/shard-2.json")
        shards = [json.loads((self.space.folder / name).read_text()) for name in names]
        merged = self.space.result(f"lccspec report {' '.join(names)}")
        self.assertCountEqual([entry["id"] for entry in merged["scenarios"]],
                              [entry["id"] for shard in shards for entry in shard["scenarios"]])

    def test_they_compare_with_todays(self):
        self.space.run("lccspec run FT-6.2.1-c --json good.json")
        self.space.run("lccspec run FT-6.2.1-c --json bad.json --dut 'lockstep:python3 hasty.py'",
                       status=1)
        for pair, status in (("stored/failed.json good.json", 0),
                             ("stored/passed.json bad.json", 1)):
            self.assertIn("FT-6.2.1-c", self.space.run(f"lccspec report --compare {pair}", status))


class OtherFiles(ReleaseTest):
    def test_xr_files_give_the_same_frames(self):
        for name, frames in self.facts["xr_frames"].items():
            with self.subTest(name):
                self.assertEqual(self.space.xr_frames(f"{SUITE}/xr/{name}"), frames)

    def test_the_generator_resumes(self):
        resumed = self.space.first_frame("stored/generator.state")
        self.assertEqual(resumed, self.facts["resumed_frame"])
        self.assertNotEqual(resumed, self.space.first_frame("new.state"))


if __name__ == "__main__":
    main()
