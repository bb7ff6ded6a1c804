"""A script that was written for the release: its commands, flags, exit statuses and IDs."""
import json

import jsonschema

from release import ReleaseTest, load_yaml, main

HASTY = "--dut 'lockstep:python3 hasty.py'"
NODE = "05.01.01.01.22.63"
REPORTS = "--json out.json --junit out.xml --html out.html"
STATUSES = {
    "--version": 0,
    "no-such-command": 2,
    f"alias {NODE} --count 3": 0,
    "alias 05.01.01.01.22.00 05.01.01.01.22.FF": 0,
    "alias 05.01": 2,
    f"check stored/failed.log --tester T --edition 2021 --tolerance 5ms {REPORTS}": 1,
    "check stored/failed.log --tester T --times none": 0,
    "check absent.log": 2,
    "decode stored/failed.log --raw --times elapsed": 0,
    f"explore --seed 7 --episodes 3 --against reference --log out.log {REPORTS}": 0,
    f"explore {HASTY} --episodes 1 --fail-fast --out found": 1,
    "gateway": 2,
    "hub no-such:link": 2,
    "lint hasty.py": 2,
    "list FT-6.2.5 --coverage": 0,
    "list --scenarios mn": 0,
    f"node --node {NODE} --simple --minimal --nodes 2 --spares 1": 0,
    "report absent.json": 2,
    f"run FT-6.2.5 --edition 2021 --log out.log --fail-fast -y --shard 1/2 {REPORTS}": 0,
    "run ft/reserve mn/simple --against reference --dut 'lockstep:lccspec node --lockstep'": 0,
    f"run FT-6.2.3 --dut reference:id={NODE},simple,minimal,nodes=2 --node 050101012264": 0,
    "run FT-6.2.3 --dut reference:spares=1,saved,bits": 0,
    "run FT-6.2.3 --dut reference:xr --reset none": 0,
    f"run FT-6.2.1-c {HASTY}": 1,
    "run --no-such-flag": 2,
    "run ZZ-1": 2,
    "run FT-6.2.3 --dut lockstep:true": 3,
    "xr absent.yaml": 2,
}


class Commands(ReleaseTest):
    def test_every_command_has_its_flags(self):
        today = self.space.flags()
        for command, flags in self.facts["flags"].items():
            with self.subTest(command):
                self.assert_none_lost(flags, today[command])

    def test_exit_statuses(self):
        for arguments, status in STATUSES.items():
            with self.subTest(arguments):
                self.space.run(f"lccspec {arguments}", status)

    def test_requirement_ids(self):
        released = [requirement["id"]
                    for path in self.space.release.glob("conformance/requirements/*.yaml")
                    for section in load_yaml(path)["sections"]
                    for requirement in section["requirements"]]
        listed = json.loads(self.space.run("lccspec list --json"))["requirements"]
        self.assert_none_lost(released, [requirement["id"] for requirement in listed])

    def test_scenario_ids(self):
        released = [load_yaml(path)["id"]
                    for path in self.space.release.glob("conformance/scenarios/**/*.yaml")]
        self.assert_none_lost(released, self.space.run("lccspec list --scenarios").split())

    def test_a_reader_of_the_released_results_can_read_todays(self):
        schema = json.loads((self.space.release / "reports/result.schema.json").read_text())
        for name, arguments in (("failed", f"run FT-6.2.1-c {HASTY}"),
                                ("checked", "check stored/failed.log --tester T")):
            with self.subTest(name):
                result = self.space.result(f"lccspec {arguments}", status=1)
                jsonschema.validate(result, schema)
                released = json.loads((self.space.folder / f"stored/{name}.json").read_text())
                self.assert_none_lost(released, result)


if __name__ == "__main__":
    main()
