"""The four renderings of a result."""
import contextlib
import json
import os
import pty
import re
import subprocess
import termios
import unittest
import xml.etree.ElementTree as ElementTree

import jsonschema

from report_case import FORMAT_1, HERE, MINIMAL, PROGRAM, ReportCase, by_id, poisoned, stored

SCHEMA = json.loads((HERE.parent / "result.schema.json").read_text())


def closed(schema):
    """The schema, changed to refuse keys that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    result = {key: closed(value) for key, value in schema.items()}
    return {**result, "additionalProperties": False} if "properties" in result else result


# What Jenkins' junit-10.xsd lets each element have: the attributes that it must have, those that
# it may have, and its children. Those that we have no use for are left out.
JENKINS = {
    "testsuites": ("", "name tests failures errors time", "testsuite"),
    "testsuite": ("name tests failures errors", "skipped time", "properties testcase"),
    "properties": ("", "", "property"),
    "property": ("name value", "", ""),
    "testcase": ("name", "classname time", "failure error skipped system-out"),
    "system-out": ("", "", ""),
    **dict.fromkeys(("failure", "error", "skipped"), ("", "message type", "")),
}


def junit_cases(text):
    return {case.get("name").split()[0]: case
            for case in ElementTree.fromstring(text).iter("testcase")}


def diagram(html, scenario):
    start = html.index(f'id="scenario/{scenario}"')
    return ElementTree.fromstring(re.search("<svg.*?</svg>", html[start:], re.S).group())


def rows(svg, kind):
    return [" ".join(row.itertext()) for row in svg if kind in row.get("class").split()]


class Json(ReportCase):
    def test_a_format_1_result_loses_nothing(self):
        first = self.render(stored())
        self.assertEqual(json.loads(first["json"]), stored())
        self.assertEqual(self.render(json.loads(first["json"])), first)

    def test_the_schema_describes_every_key(self):
        jsonschema.Draft202012Validator.check_schema(SCHEMA)
        for result in (stored(), MINIMAL):
            jsonschema.validate(result, SCHEMA)
            jsonschema.validate(json.loads(self.render(result)["json"]), closed(SCHEMA))
        with self.assertRaises(jsonschema.ValidationError):
            jsonschema.validate({**MINIMAL, "verdict": "fine"}, SCHEMA)

    def test_the_minimal_form_fails_in_every_format(self):
        texts = self.render(MINIMAL)
        self.assertIn("✘ FT-6.2.1-c", texts["terminal"])
        self.assertIsNotNone(junit_cases(texts["junit"])["FT-6.2.1-c"].find("failure"))
        self.assertIn('<div class="verdict fail">', texts["html"])

    def test_what_a_later_release_adds_is_ignored(self):
        result = {**stored(), "colour": "blue"}
        result["scenarios"][0]["frames"][0] += [0, 0, "more"]
        self.assertEqual(json.loads(self.render(result)["json"]), stored())

    def test_reads_stdin_a_byte_order_mark_and_what_powershell_saves(self):
        self.assertIn("FAIL", self.report("-", input="\ufeff" + json.dumps(MINIMAL)).stdout)
        text = json.dumps(stored(), ensure_ascii=False, indent=1).replace("\n", "\r\n")
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"):
            (self.folder / "saved.json").write_bytes(text.encode(encoding))
            self.assertEqual(json.loads(self.report("saved.json", "--json", "-").stdout), stored())

    def test_a_broken_result_is_refused_with_its_place(self):
        def scenario(**members):
            return {"scenarios": [{"id": "a", "verdict": "pass", **members}]}

        times = {"quantity": "reply-latency", "count": 1, "min_us": 1, "max_us": 1}
        for change, message in [
            ({"format": 2}, "has format 2, and this lccspec reads up to format 1"),
            ({"format": "1"}, "is no result of lccspec"),
            ({"verdict": "fine"}, ".verdict: must be one of not-applicable"),
            ({"complete": 1}, ".complete: must be true or false"),
            ({"edition": -1}, ".edition: must be a whole number"),
            ({"link": 5}, ".link: must be a string"),
            ({"notes": [None]}, ".notes[0]: must be a string"),
            ({"identity": [["a"]]}, ".identity[0]: must be [label, value]"),
            ({"requirements": {}}, ".requirements: must be a list"),
            ({"requirements": [3]}, ".requirements[0]: must be an object"),
            ({"requirements": [{"verdict": "pass"}]}, ".requirements[0].id: is missing"),
            ({"requirements": MINIMAL["requirements"] * 2}, ".requirements[1]: FT-6.2.1-c is"),
            (scenario(frames=[[0]]), ".scenarios[0].frames[0]: must be [time_us"),
            (scenario(frames=[[0, "me", "123#", ""]]), ".scenarios[0].frames[0][1]: must be one"),
            (scenario(frames=[[0, "other", "123#" + "00" * 9, ""]]), ".scenarios[0].frames[0][2]"),
            (scenario(frames=[[0, "other", "12#", ""]]), ".scenarios[0].frames[0][2]"),
            (scenario(measurements=[{}]), ".scenarios[0].measurements[0].quantity: is missing"),
            (scenario(measurements=[{**times, "samples_us": [0.5]}]),
             ".scenarios[0].measurements[0].samples_us[0]: must be a whole number"),
        ]:
            with self.subTest(message):
                done = self.report(self.save({**MINIMAL, **change}), status=2)
                self.assertIn("result.json: " + message, done.stderr)
        self.assertIn("-:2:", self.report("-", input='{\n"format": ', status=2).stderr)
        self.assertIn("No such file", self.report("absent.json", status=2).stderr)
        self.assertIn("Is a directory", self.report(".", status=2).stderr)

    def test_extreme_numbers_and_stray_indexes_do_no_harm(self):
        result = stored()
        scenario = result["scenarios"][0]
        scenario["frames"][0][0] = -2**63
        scenario["findings"][0].update(cause=2**62, frame=99, time_us=2**63 - 1)
        scenario["measurements"][0].update(min_us=-2**63, max_us=2**63 - 1)
        self.assertEqual(json.loads(self.render(result)["json"]), result)


class Terminal(ReportCase):
    def test_a_failure_shows_its_evidence_once(self):
        text = self.report(FORMAT_1).stdout
        self.assertRegex(text, r"> +500.000 ms  tester  10700AAA# +RID  <- cause")
        self.assertRegex(text, r"> +1250.000 ms  \(no frame\)  <- missing, due 750.0 ms after")
        self.assertRegex(text, r"> +152.100 ms  device  10700AAA# +RID  <- offending, 150.0 ms")
        self.assertEqual(text.count("Expected: AMR from AAA within 750 ms"), 1)
        self.assertIn("2 more times: intruder=AME; intruder=AMD", text)
        self.assertIn("lccspec run ft/collision/gives-up-alias --dut can:can0", text)

    def test_a_partial_run_and_a_log_fold_the_rest_away(self):
        for change, why in [({"suite_partial": True}, "this run did not select"),
                            ({"kind": "check"}, "the log does not exercise")]:
            text = self.report(self.save({**stored(), **change})).stdout
            self.assertIn(f"Not shown: 4 requirements that {why}.", text)
            self.assertNotIn("FT-4-e", text)
            self.assertIn("FT  CAN Frame Transfer  2 failed (1 known), 1 passed\n", text)

    def test_a_log_without_times_shows_lines(self):
        result = {**stored(), "kind": "check", "untimed": True}
        for number, row in enumerate(result["scenarios"][1]["frames"]):
            row[:] = [0] + row[1:4] + [0, 101 + number]
        texts = self.render(result)
        self.assertRegex(texts["terminal"], r"> line 109 +tester +10700AAA#")
        self.assertIn("109 RID 10700AAA# cause",
                      rows(diagram(texts["html"], "ft/collision/gives-up-alias"), "cause"))

    def test_it_has_a_line_a_standard_and_groups_the_untested_by_remedy(self):
        result = stored()
        result["requirements"] += [
            {"id": f"{code}-1-{letter}", "verdict": "not-tested", "standard": code,
             "standard_title": title, "reason": f"Reason {letter}.", **more}
            for code, title, more in (("EV", "Events", {"need": "reset", "remedy": "Reset it."}),
                                      ("ST", "Streams", {"inapplicable": True}))
            for letter in "abcdefghijkl"]
        text = self.report(self.save(result)).stdout
        self.assertRegex(text, r"\n  ✘ FT  CAN Frame Transfer  2 failed.*\n  \? MN .*\n"
                               r"  ○ EV  Events +12 not tested\n"
                               r"  - Not applicable: Streams \(ST\)\n")
        self.assertRegex(text, r"\n  12 need a reset: EV-1-a, .* and 7 more\. Reset it\.\n")
        self.assertNotRegex(text, "FT-4-b|ST-1-a")
        self.assertRegex(text, r"(?s)\nWarnings\n.*\nFailures\n.*\nLink: can:can0.\nFAIL[^\n]*\n$")

    def test_lines_are_wrapped_to_the_terminal_and_lose_no_word(self):
        def printed(**environment):
            return self.report(FORMAT_1, env={**os.environ, **environment}).stdout

        whole = printed(COLUMNS="")
        self.assertGreater(max(map(len, whole.splitlines())), 80)
        on_tty = re.sub("\x1b.*?m", "", self.on_a_tty(stored(), columns=60).decode())
        for columns, text in ((80, printed(COLUMNS="80")), (60, on_tty)):
            self.assertEqual(text.split(), whole.split())
            self.assertEqual([line for line in text.splitlines()
                              if len(line) > columns and "Rerun:" not in line], [])

    def on_a_tty(self, result=MINIMAL, columns=0, **environment):
        reader, writer = pty.openpty()
        termios.tcsetwinsize(writer, (24, columns))
        inherited = {name: value for name, value in os.environ.items()
                     if name not in ("NO_COLOR", "COLUMNS")}
        program = subprocess.Popen([PROGRAM, "report", self.folder / self.save(result)],
                                   stdout=writer, env={**inherited, "TERM": "xterm", **environment})
        os.close(writer)
        text = b""
        with open(reader, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
            while chunk := terminal.read(4096):
                text += chunk
        self.assertEqual(program.wait(), 1)
        self.assertIn(b"FAIL", text)
        return text

    def test_colour_needs_a_tty_and_yields_to_no_color(self):
        self.assertIn(b"\x1b[1;31m", self.on_a_tty())
        self.assertNotIn(b"\x1b", self.on_a_tty(NO_COLOR="1"))
        self.assertNotIn("\x1b", self.report(FORMAT_1).stdout)


class Junit(ReportCase):
    def test_verdicts_map_to_elements_and_counts_agree(self):
        text = self.render(stored())["junit"]
        cases = junit_cases(text)
        for name, tags in {"FT-4-b": [], "FT-4-e": ["skipped"], "FT-6.2.1-c": ["failure"],
                           "MN-3.4.2-a": ["system-out"], "MN-3.4.3-a": ["error"],
                           "MN-3.6-a": ["skipped"]}.items():
            self.assertEqual([child.tag for child in cases[name]], tags, name)
        self.assertIn("10700AAA#", cases["FT-6.2.5-b"].find("failure").text)
        root = ElementTree.fromstring(text)
        for suite in [root, *root]:
            for count, tag in {"tests": "testcase", "failures": "failure", "errors": "error",
                               "skipped": "skipped"}.items():
                if (suite, count) != (root, "skipped"):
                    self.assertEqual(int(suite.get(count)), len(list(suite.iter(tag))))

    def test_it_has_only_what_jenkins_accepts(self):
        for result in (stored(), poisoned(stored()), MINIMAL,
                       {**MINIMAL, "duration_us": 4_321_987_654, "virtual_time": False}):
            root = ElementTree.fromstring(self.render(result)["junit"])
            self.assertEqual(root.tag, "testsuites")
            for element in root.iter():
                needed, optional, children = (set(words.split()) for words in JENKINS[element.tag])
                self.assertEqual(set(element.attrib) - optional, needed, element.tag)
                self.assertLessEqual({child.tag for child in element}, children, element.tag)
                self.assertRegex(element.get("time", "0"), r"^\d+(\.\d{1,3})?$")
                if children:
                    between = [element.text, *(child.tail for child in element)]
                    self.assertEqual("".join(filter(None, between)).strip(), "")

    def test_a_run_that_does_not_exit_0_never_looks_green(self):
        passed = {"id": "FT-4-b", "verdict": "pass"}
        for change, status, tag in [
            ({"verdict": "inconclusive", "requirements": []}, 3, "error"),
            ({"verdict": "inconclusive", "stopped": "link lost"}, 3, "error"),
            ({"verdict": "pass", "requirements": [{**passed, "known_failure": "x"}]}, 1, "failure"),
        ]:
            result = {**MINIMAL, "requirements": [passed], "scenarios": [], **change}
            root = ElementTree.fromstring(self.render(result, status)["junit"])
            self.assertEqual(len(list(root.iter(tag))), 1)


class Html(ReportCase):
    def test_diagrams_mark_the_fault_and_fold_sweeps(self):
        html = self.render(stored())["html"]
        collision = diagram(html, "ft/collision/gives-up-alias")
        self.assertEqual(rows(collision, "lane"), ["Tester 123", "Tester AAA", "Device AAA"])
        self.assertIn("AMR from AAA", rows(collision, "missing")[0])
        self.assertIn("152.100 RID", rows(collision, "offending")[0])
        sweep = diagram(html, "ft/format/standard-frames")
        folded = sum(int(row.split()[1]) for row in rows(sweep, "fold"))
        self.assertGreater(folded, 40)
        self.assertEqual(folded + len(rows(sweep, "frame")), 62)

    def test_a_gateway_stands_between_its_segments(self):
        svg = diagram(self.render(stored())["html"], "mn/routing/once")
        self.assertEqual(rows(svg, "lane"), ["Tester 1 123", "Device", "Tester 2 789"])
        shafts = [path.get("d") for path in svg.iter("path") if path.get("class") == "shaft"]
        near, far = shafts[:2]
        self.assertNotEqual(near, far)
        self.assertEqual(shafts, [near, far, far, near])

    def test_a_crowd_shares_a_lane(self):
        result = stored()
        result["scenarios"][2]["frames"] = [[i, "other", f"10700{i:03X}#", "RID" * 50, i % 2, 0]
                                            for i in range(12)]
        svg = diagram(self.render(result)["html"], "ft/format/standard-frames")
        self.assertEqual([lane.split()[0] for lane in rows(svg, "lane")],
                         ["Node", "Node", "Bus", "Device", "Node", "Node", "Bus"])
        self.assertEqual(len(rows(svg, "frame")), 12)

    def test_times_are_drawn_against_their_limits(self):
        html = self.render(stored())["html"]
        wait, reply = map(ElementTree.fromstring, re.findall('<svg class="plot".*?</svg>', html))
        for plot, zones in [(wait, {"fail": -1, "pass": 1}), (reply, {"pass": -1, "warn": 1})]:
            limit = float(plot.find("line").get("x1")[:-1])
            self.assertEqual({(dot.get("class"), 1 if float(dot.get("cx")[:-1]) > limit else -1)
                              for dot in plot.iter("circle")}, set(zones.items()))

    def test_each_standard_has_its_totals(self):
        table = re.search("<table>.*</table>", self.render(stored())["html"], re.S).group()
        self.assertEqual(["".join(cell.itertext()) for cell in ElementTree.fromstring(table)[1][0]],
                         ["CAN Frame Transfer FT", "2", "–", "–", "2", "1", "–", "–", "1"])

    def test_every_link_has_one_target(self):
        result = stored()
        result["scenarios"].append(result["scenarios"][0])
        html = self.render(result)["html"]
        ids = re.findall(r' id="([^"]*)"', html)
        self.assertEqual(len(ids), len(set(ids)))
        self.assertLessEqual(set(re.findall(r'href="#([^"]*)"', html)), set(ids))
        self.assertLessEqual(set(by_id(result["requirements"])), set(ids))


class EveryFormat(ReportCase):
    def readable(self, result):
        return [text.replace("&apos;", "'").replace("&#39;", "'")
                for name, text in self.render(result).items() if name != "json"]

    def test_says_what_qualifies_the_verdict(self):
        for text in self.readable(stored()):
            for words in ("Not complete: 2 mandatory", "Changed suite", "on the vendor's word",
                          "Known failure", "Use lockstep."):
                self.assertIn(words, text)
        for text in self.readable({**stored(), "shard": "1/2", "stopped": "link lost"}):
            self.assertIn("Partial suite: this is shard 1/2", text)
            self.assertIn("unfinished: link lost", text)

    def test_says_what_was_tested_only_in_part(self):
        result = stored()
        result["scenarios"][2]["findings"].append({
            "requirement": "FT-4-b", "verdict": "not-tested", "source": "scenario",
            "message": "No fault was caused.", "need": "bus-fault"})
        texts = self.render(result)
        entry = by_id(json.loads(texts["json"])["requirements"])["FT-4-b"]
        self.assertEqual((entry["partly_tested"], entry["reason"]), (True, "No fault was caused."))
        self.assertIn("1 needs a bus fault: FT-4-b.", texts["terminal"])
        self.assertIn("only in part", junit_cases(texts["junit"])["FT-4-b"].get("name"))
        self.assertRegex(texts["html"], 'id="FT-4-b"><span class="badge in-part">')
        for text in self.readable(result):
            self.assertIn("1 more was tested only in part", text)

    def test_shows_the_link_and_a_tolerance_set_by_hand_beside_the_verdict(self):
        texts = self.render({**stored(), "tolerance_by_hand": True, "tolerance_us": 1_000_000})
        words = "Link: can:can0. Tolerance set by hand: 1000 ms."
        self.assertIn(f"\n{words}\nFAIL", texts["terminal"])
        self.assertIn(f"\n{words}\nFAIL", texts["junit"])
        self.assertIn(words, re.search('(?s)<div class="verdict.*?</header>', texts["html"])[0])
        for text in self.readable(stored()):
            self.assertNotIn("set by hand", text)

    def test_shows_a_failure_that_cites_no_requirement(self):
        result = stored()
        result["scenarios"][5]["findings"][1].update(verdict="fail", message="it came twice",
                                                     frame=2)
        for text in self.readable(result):
            self.assertIn("it came twice", text)
            self.assertIn("10700AAA#", text)

    def test_folds_a_failure_that_is_everywhere(self):
        result = stored()
        result["scenarios"] += [{**result["scenarios"][0], "id": f"copy{i}"} for i in range(20)]
        for text in self.readable(result):
            self.assertRegex(text, "and (in )?18 more")

    def test_hostile_text_stays_inert(self):
        texts = self.render(poisoned(stored()))
        for name, text in texts.items():
            self.assertNotRegex(text, "[\x1b\x9b\u202e\uffff]|\nPASS", name)
        self.assertEqual(json.loads(texts["json"]), poisoned(stored()))
        self.assertIn(r"\x1B[2J\x9B\u202E", texts["terminal"])
        self.assertNotRegex(texts["html"], "<script|<img")
        self.assertEqual(list(ElementTree.fromstring(texts["junit"]).iter("script")), [])


if __name__ == "__main__":
    unittest.main()
