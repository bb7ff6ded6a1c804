"""Scenarios, profiles and suites as users write them, rightly and wrongly."""
import json
import shutil
import unittest

import jsonschema
import yaml
from program import SOURCE, ProgramTest, verdicts

STORED = SOURCE / "harness/suite/tests/format-1"
HEAD = "id: a/b\ntitle: T\nsteps:\n"

# A step, the column of its mistake, and part of the message.
BAD_STEPS = [
    ("sned: AME", 3, "did you mean 'send'"),
    ("send: {frame: AMX}", 17, "unknown frame 'AMX'"),
    ("send: {frame: AME, form: dut}", 22, "did you mean 'from'"),
    ("send: {from: dut}", 9, "the key 'frame' is missing"),
    ("send: {frame: AME, from: dut.alais}", 28, "did you mean 'dut.alias'"),
    ("send: {frame: AME, from: 0x1000}", 28, "too large"),
    ("send: {frame: AME, to: dut}", 26, "AME has no destination"),
    ("send: {frame: AME, part: first}", 28, "only an addressed message"),
    ("send: {frame: AME, mti: 1}", 27, "AME has no 'mti'"),
    ("send: {frame: Standard, id: 1, from: dut}", 40, "no source alias"),
    ("send: {frame: Message}", 9, "needs the key 'mti'"),
    ("send: {frame: AME, data: counting 9}", 28, "9 bytes do not fit"),
    ("send: Reply", 9, "family of frames"),
    ("send: []", 9, "names no frame"),
    ("send", 3, "needs a value"),
    ("{send: AME, expect: AMD}", 15, "a step has one key"),
    ("reset: now", 10, "takes no value"),
    ("expect: {frame: AMD, within: 750}", 32, "such as 750ms"),
    ("expect: {frame: AMD, after: 1s}", 31, "later than 'within'"),
    ("expect: {frame: AMD, data: [more, 1]}", 37, "nothing can follow"),
    ("expect: {frame: AMD, mask: 1}", 30, "no field to mask"),
    ("expect: {frame: AMD, proves: FT-6.2.3-z}", 32, "unknown requirement"),
    ("expect: {frame: AMD, save: {first: from}}", 31, "cannot name a value"),
    ("expect: [{frame: AMD, optional: true}]", 12, "awaited beside others"),
    ("sweep: {with: n, over: 9..1, steps: [alive]}", 26, "rising range"),
    ("repeat: {times: 0, steps: [alive]}", 19, "at least 1"),
    ("repeat: {times: many, steps: [alive]}", 19, "expected a number"),
    ("each: {with: n, in: [], steps: [alive]}", 23, "empty"),
    ("fault: overlord", 10, "did you mean 'overload'"),
    ("fault: state angry", 10, "'passive'"),
    ("action: adress", 11, "did you mean 'address'"),
    ("note: [a, b]", 9, "expected one value"),
    ("if: yes", 7, "'key: value' pairs"),
    ("send: {frame: OIR, fields: {eror: 1}}", 31, "did you mean 'error'"),
    ("send: {frame: OIR, fields: {error: 0x10000}}", 38, "does not fit in 'error'"),
    ("send: {frame: OIR, data: 1, fields: {error: 1}}", 39, "not both"),
    ("send: {frame: RID, fields: {node: 1}}", 30, "RID has no fields"),
    ("send: {frame: Datagram, variant: 1}", 36, "no 'variant'"),
    ("send: {frame: MemoryRead, variant: 4}", 38, "too large"),
    ("send: {frame: Datagram, data: 1 times 20000000}", 33, "longer than 16 MiB"),
    ("send: {frame: Datagram, data: {file: gone.bin}}", 40, "gone.bin"),
    ("send: {frame: Datagram, data: {file: .}}", 40, "not a plain file"),
    ("expect: {frame: AMD, data: any 5000}", 30, "no message is longer"),
    ("expect: {frame: AMD, save: {n: error}}", 34, "unknown field 'error'"),
    ("expect: {frame: AMD, fail: A, then: alive}", 30, "give one of"),
    ("wait: 5 sec", 9, "such as 750ms"),
    ("exchange: {frame: AME}", 13, "not a whole datagram"),
    ("exchange: [Datagram]", 13, "one datagram"),
    ("exchange: 0x2080", 13, "give its bytes as {data: ...}"),
    ("exchange: {ok: {from: 1}}", 19, "unknown key 'from'"),
    ("exchange: {reply: {meanwhile: true}}", 33, "beside other frames"),
    ("while: {is: 1, steps: alive}", 10, "'at-most' is missing"),
    ("try: {steps: alive}", 8, "'finally' is missing"),
    ("fail: {when: 1, unless: 1, because: B}", 16, "not both"),
    ("node: {claims: evnets}", 9, "did you mean 'events'"),
    ("check: event-is-in-rang", 10, "did you mean 'event-is-in-range'"),
    ("check: {event-is-in-range: {event: 1}}", 11, "needs the argument 'range'"),
    ("return", 3, "only a procedure"),
    ("call: {a: {}, b: {}}", 9, "expected a name"),
]

BOMB = "a: &a [1,1,1,1,1,1,1,1,1,1]\n" + "".join(
    f"{new}: &{new} [{', '.join(['*' + old] * 10)}]\n" for old, new in zip("abcdefgh", "bcdefghi"))
LOOPS = HEAD + "- " + "each: {with: n, in: [1,2,3,4,5,6,7,8,9], steps: [" * 8 + "alive" + "]}" * 8
DOUBLING = "procedures:\n" + "".join(
    f"  p{n}: {{steps: [{f'call: p{n + 1}, ' * 4 if n < 12 else ''}alive]}}\n" for n in range(13))
CALLS = """procedures:
  plain: {takes: {n: 1}, steps: {let: {m: n}}, gives: m}
  picky: {takes: {n: required}, steps: alive, gives: {m: n}}
  nosy: {steps: {let: {n: mine}}}
  idle: {steps: alive}
  ping: {steps: {call: pong}}
  pong: {steps: {call: ping}}
""" + HEAD

BAD_FILES = [
    ("", "1:1: the file is empty"),
    ("id: [a\n", "2:1: did not find expected"),
    ("id: a\n\ttitle: b\n", "2:1: found a tab"),
    ("id: a\nid: b\n", "2:1: the key 'id' is given twice"),
    ("id: a\n---\nid: b\n", "3:1: a second document"),
    ("id: *nowhere\n", "1:5: no anchor"),
    ("[a]: b\n", "1:1: a key must be"),
    ("id: a\ntitle:\nsteps: [alive]\n", "the value is missing"),
    ("id: a b\ntitle: T\nsteps: [alive]\n", "1:5: an ID has"),
    ("id: a\ntitle: T\nsteps: []\n", "3:8: a scenario needs at least one step"),
    (HEAD + "- alive\nformat: 2\n", "5:9: this lccspec reads format 1"),
    (HEAD + "- alive\nneeds: [events, datagarm]\n", "did you mean 'datagram'"),
    (CALLS + "- call: plian", "did you mean 'plain'"),
    (CALLS + "- call: {plain: {m: 1}}", "unknown key 'm'"),
    (CALLS + "- call: picky", "'picky' needs the argument 'n'"),
    (CALLS + "- call: {plain: {n: nowhere}}", "unknown name 'nowhere'"),
    (CALLS + "- call: {plain: {}, save: {a: b}}", "gives one value"),
    (CALLS + "- call: {picky: {n: 1}, save: a}", "gives named results"),
    (CALLS + "- call: {picky: {n: 1}, save: {a: b}}", "unknown result 'b'"),
    (CALLS + "- let: {mine: 1}\n- call: nosy", "unknown name 'mine'"),
    (CALLS + "- call: {idle: {}, save: a}", "gives nothing"),
    (CALLS + "- call: ping", "'ping' calls itself"),
    ("procedures: {a: {steps: {call: a}}}", "calls itself"),
    ("procedures: {a: {step: alive}}", "did you mean 'steps'"),
    ("procedures: {a: {steps: sned}}", "1:25: unknown step 'sned'"),
    (DOUBLING, "more than 200000 values"),
    ("link: reference\ndut: reference\n", "2:6: 'link' and 'dut' are the same"),
    (HEAD + "- alive\neach: {a: []}\n", "from 1 to 4096 cases"),
    ("id: " + "[" * 5000, "nested more than 64"),
    (BOMB, "more than 200000 values"),
    (LOOPS, "more than 200000 values"),
    ("#" * (2 << 20), "larger than"),
    ("nmae: x\n", "1:1: unknown key 'nmae'; did you mean 'name'"),
    ("node: 05.01\n", "1:7: "),
    ("reset: kick\n", "1:8: unknown reset 'kick'"),
    ("known-failures: {FT-9: x}\n", "1:18: unknown requirement"),
    ("standard: X\ntitle: T\nsections: [{section: '1', title: T, requirements: "
     "[{id: Y-1-a, level: shall, summary: S}]}]\n", "starts with 'X-1-'"),
]


class Mistakes(ProgramTest):
    def errors(self, texts):
        names = [self.write(f"{number}.yaml", text) for number, text in enumerate(texts)]
        lines = self.lccspec("lint", *names, status=2).stderr.splitlines()
        self.assertEqual(len(lines), len(texts), lines)
        return zip(names, lines)

    def test_a_bad_step_is_named_with_its_place(self):
        errors = self.errors([f"{HEAD}- {step}\n" for step, _, _ in BAD_STEPS])
        for (step, column, cause), (name, line) in zip(BAD_STEPS, errors):
            with self.subTest(step):
                self.assertIn(f"{name}:4:{column}: ", line)
                self.assertIn(cause, line)

    def test_a_bad_file_is_refused(self):
        for (_, cause), (name, line) in zip(BAD_FILES, self.errors([t for t, _ in BAD_FILES])):
            with self.subTest(cause):
                self.assertIn(name, line)
                self.assertIn(cause, line)

    def test_bad_usage_exits_2(self):
        self.write("empty/readme.txt", "")
        for arguments, cause in [
                (["run", "FT-6.2.9-a"], "did you mean"),
                (["run", "gone.yaml"], "gone.yaml"),
                (["run", "empty"], "no YAML files"),
                (["run", "--suite", "empty"], "no scenarios"),
                (["run", "--suite", "gone"], "gone"),
                (["run", "--profile", "gone.yaml"], "gone.yaml"),
                (["run", "--dut", "usb:0"], "unknown link"),
                (["run", "--node", "5"], "5"),
                (["run", "--reset", "run:'"], "reset"),
                (["run", "--edition", "1999"], "unknown edition"),
                (["run", "--against", "jmri"], "--against"),
                (["run", "--shard", "3/2"], "--shard"),
                (["run", "--json", "gone/r.json"], "gone/r.json"),
                (["run", "--log", "gone/r.log"], "gone/r.log"),
                (["run", "--frobnicate"], "--help"),
                (["lint"], "name a file"),
                (["lint", "empty"], "no YAML files"),
                (["list", "XX"], "is no scenario"),
                (["dance"], "unknown command"),
                ([], "Usage")]:
            with self.subTest(arguments):
                self.assertIn(cause, self.lccspec(*arguments, status=2).stderr)

    def test_only_near_words_are_suggested(self):
        (_, far), (_, near) = self.errors([f"{HEAD}- send: {name}" for name in ["Ping", "PCRE"]])
        self.assertTrue(far.endswith("unknown frame 'Ping'"), far)
        self.assertIn("did you mean 'PCER'", near)

    def test_an_error_in_a_procedure_names_both_files(self):
        self.write("s/p.yaml", "procedures: {p: {takes: {n: required}, steps: {send: AMX}}}")
        self.write("s/a.yaml", HEAD + "- call: {p: {n: 1}}")
        self.assertRegex(self.lccspec("run", "s", status=2).stderr,
                         "s/p.yaml:1:54: .* s/a.yaml:4:10")

    def test_a_bare_decimal_draws_a_warning_and_is_still_valid(self):
        name = self.write("a.yaml", HEAD + "- send: {frame: AME, from: 320}\n"
                          "- send: {frame: Datagram, to: 0x320, data: [20, 9, 0x43, 1 times 20]}")
        warnings = self.lccspec("lint", name).stderr.splitlines()
        self.assertEqual([line.split(" is decimal")[0] for line in warnings],
                         ["a.yaml:4:28: warning: 320", "a.yaml:5:45: warning: 20"])

    def test_a_quoted_escape_stays_inert(self):
        name = self.write("a.yaml", '"\\e[2J": 1\n')
        self.assertNotIn("\x1b", self.lccspec("lint", name, status=2).stderr)


class GoodFiles(ProgramTest):
    def test_format_1_still_plays(self):
        result = self.result("run", str(STORED / "scenario.yaml"))
        self.assertEqual(verdicts(result)["stored/every-step"], "pass")
        self.assertIn("It has events.", result["notes"])
        result = self.result("run", "ft/enquiry", "--profile", str(STORED / "profile.yaml"))
        self.assertEqual(verdicts(result)["FT-6.2.3-e"], "not-applicable")
        self.assertEqual(verdicts(result)["FT-6.2.6-b"], "pass")
        for text in ["Stored profile", "Maker: Example", "05.01.01.01.22.63"]:
            self.assertIn(text, self.done.stdout)

    def test_encodings_change_nothing(self):
        text = (STORED / "scenario.yaml").read_text().replace("\n", "\r\n")
        for encoding in ["utf-8-sig", "utf-16"]:
            (self.folder / "a.yaml").write_bytes(text.encode(encoding))
            self.assertEqual(verdicts(self.result("run", "a.yaml"))["stored/every-step"], "pass")

    def test_the_schemas_take_what_lint_takes(self):
        def validator(name):
            return jsonschema.Draft7Validator(
                json.loads((SOURCE / f"conformance/{name}.schema.json").read_text()))

        for name, paths in [("scenario", (SOURCE / "conformance/scenarios").rglob("*.yaml")),
                            ("scenario", (SOURCE / "conformance/procedures").glob("*.yaml")),
                            ("profile", (SOURCE / "conformance/profiles").glob("*.yaml"))]:
            for path in [*paths, STORED / f"{name}.yaml"]:
                with self.subTest(path.name):
                    document = yaml.load(path.read_text(), Loader=yaml.BaseLoader)
                    validator(name).validate(document)
        for step in ["sned: AME", "send: {frame: AMX}", "send: {frame: AME, form: dut}"]:
            self.assertFalse(validator("scenario").is_valid(yaml.safe_load(f"{HEAD}- {step}")))
        self.assertFalse(validator("profile").is_valid({"nmae": "x"}))

    def test_the_schemas_have_the_names_of_the_message_table(self):
        def names(entries):
            return {name for entry in entries for also in [entry.get("also", [])]
                    for name in [entry["name"], *([also] if isinstance(also, str) else also)]}

        def listed(schema, kind):
            text = (SOURCE / f"conformance/{schema}.schema.json").read_text()
            return set(json.loads(text)["definitions"][kind]["enum"])

        tables = [yaml.safe_load(path.read_text())
                  for path in (SOURCE / "conformance/messages").glob("*.yaml")]
        messages = [message for table in tables for message in table["messages"]]
        self.assertEqual(listed("scenario", "message"), names(messages))
        self.assertEqual(listed("scenario", "field"),
                         names(field for message in messages for field in message.get("fields",
                                                                                      [])))
        for schema in ["scenario", "profile"]:
            self.assertEqual(listed(schema, "protocol"),
                             names(entry for table in tables for entry in table.get("protocols",
                                                                                    [])))
        name = self.write("a.yaml", HEAD + "".join(f"- send: {name}\n" for name in names(messages)))
        self.lccspec("lint", name)

    def test_a_profile_may_say_dut(self):
        profile = self.write("p.yaml", "dut: usb:0")
        self.assertIn("unknown link", self.lccspec("run", "--profile", profile, status=2).stderr)

    def test_the_shipped_files_lint(self):
        folders = [str(SOURCE / "conformance" / name)
                   for name in ["scenarios", "profiles", "requirements"]]
        output = self.lccspec("lint", *folders).stdout
        for kind in ["scenario", "profile", "requirements"]:
            self.assertIn(f"valid {kind}", output)

    def test_a_copied_suite_is_unchanged_until_it_is_edited(self):
        shutil.copytree(SOURCE / "conformance", self.folder / "suite")
        arguments = ["run", "ft/enquiry/answers", "--suite", "suite"]
        self.assertNotIn("Changed suite", self.lccspec(*arguments).stdout)
        self.write("suite/scenarios/mine.yaml", HEAD + "- alive\n")
        self.assertIn("Changed suite", self.lccspec(*arguments).stdout)
        self.write("suite/scenarios/twin.yaml", HEAD + "- alive\n")
        self.assertIn("has this ID too", self.lccspec(*arguments, status=2).stderr)


class Listing(ProgramTest):
    def test_each_observable_shall_is_tested(self):
        listed = json.loads(self.lccspec("list", "--json").stdout)["requirements"]
        untested = [entry["id"] for entry in listed
                    if entry["level"] == "shall" and "unobservable" not in entry
                    and not entry["scenarios"] + entry["rules"]]
        self.assertGreater(len(listed), 100)
        self.assertEqual(untested, [])

    def test_selectors_narrow_the_list(self):
        output = self.lccspec("list", "ft-6.2.5", "mn/verify/answers", "--coverage").stdout
        for text in ["FT-6.2.5-b", "ft/collision/gives-up-alias", "caught faults", "MN-3.4.2-a"]:
            self.assertIn(text, output)
        self.assertNotIn("FT-6.2.1-a", output)
        self.assertIn("documentation", self.lccspec("list", "MN-3.3.4").stdout)
        scenarios = self.lccspec("list", "--scenarios", "ft/enquiry").stdout.splitlines()
        self.assertTrue(scenarios and all(line.startswith("ft/enquiry/") for line in scenarios))


unittest.main()
