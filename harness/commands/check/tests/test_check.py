"""`lccspec check`: who is judged, what a log can prove, and the evidence in the result."""
import hashlib
import json
import os
import pathlib
import signal
import subprocess
import tempfile
import unittest

from decoding import lccspec
from formats import BINARY, NODE, SESSION, TEXT, candump, login, script

LOGS = pathlib.Path(__file__).with_name("logs")
MEANING, LINE = 3, 5  # in a frame of the JSON result
WAIT = "FT-6.2.1-c"
OTHER = "0501010122FF"
HASTY = login(wait=100)
# The node ignores an inquiry, and then shows that it is alive.
IGNORED = login() + login(300, alias="AAA", node=OTHER, mark="T") + script(f"""
    900 T 19828AAA#0123
    5000 T 19488AAA#0123
    5001 R 19170123#{NODE}
""")


class CheckCase(unittest.TestCase):
    def check(self, capture, *options, status=0):
        if isinstance(capture, list):
            capture = candump(capture)
        done = lccspec("check", "-", "--json", "-", *options, capture=capture)
        self.assertEqual(done.returncode, status, done.stderr)
        self.terminal = done.stderr
        self.result = json.loads(done.stdout)
        self.requirements = {entry["id"]: entry for entry in self.result["requirements"]}
        self.scenarios = {entry["id"]: entry for entry in self.result["scenarios"]}
        return {name: entry["verdict"] for name, entry in self.requirements.items()}

    def evidence(self, scenario, requirement, key):
        entry = self.scenarios[scenario]
        finding = next(each for each in entry["findings"] if each["requirement"] == requirement)
        return entry["frames"][finding[key]]


class Verdicts(CheckCase):
    def test_a_good_log_passes_and_is_not_complete(self):
        verdicts = self.check(SESSION)
        self.assertEqual((self.result["verdict"], self.result["complete"]), ("pass", False))
        self.assertEqual((verdicts[WAIT], verdicts["MN-3.4.3-a"]), ("pass", "pass"))
        self.assertEqual(verdicts["FT-6.2.5-b"], "not-tested")
        self.assertIn("lccspec run", self.requirements["FT-6.2.5-b"]["remedy"])

    def test_timing_is_judged_in_every_format_that_has_times(self):
        for name, form in {**TEXT, **BINARY}.items():
            with self.subTest(name):
                verdicts = self.check(form.write(HASTY), *form.options, status=int(form.timed))
                self.assertEqual(verdicts[WAIT], "fail" if form.timed else "not-tested")
                self.assertEqual(verdicts["FT-6.1-a"], "pass")

    def test_ambiguous_times_are_not_guessed(self):
        self.assertEqual(self.check(TEXT["candump-delta"].write(HASTY))[WAIT], "not-tested")
        self.assertIn("--times", self.requirements[WAIT]["remedy"])

    def test_the_tolerance_follows_the_format_and_the_option(self):
        near = login(wait=197)
        self.assertEqual(self.check(near)[WAIT], "warn")
        self.assertEqual(self.check(near, "--tolerance", "1ms", status=1)[WAIT], "fail")
        self.assertEqual(self.check(BINARY["pcap"].write(near), status=1)[WAIT], "fail")
        whole_seconds = "".join(f"10:00:00 {frame.gridconnect}\n" for frame in login())
        self.assertEqual(self.check(whole_seconds)[WAIT], "not-tested")

    def test_a_wide_tolerance_buys_no_pass(self):
        wide = ["--tolerance", "1s"]
        self.assertEqual(self.check(login(wait=150), *wide, status=3)[WAIT], "inconclusive")
        verdicts = self.check(SESSION, *wide)
        self.assertEqual((verdicts[WAIT], verdicts["MN-3.7-a"]), ("not-tested", "not-tested"))
        self.assertEqual(self.check(login(wait=1300), *wide)[WAIT], "pass")
        goes_on = login() + script(f"""
            900 T 10700123#
            901 R 10703123#{NODE}
            1500 R 19170123#{NODE}""")
        verdicts = self.check(goes_on, "--tester", "T", *wide, status=3)
        self.assertEqual(verdicts["FT-6.2.5-b"], "inconclusive")

    def test_a_requirement_for_other_node_ids_does_not_apply(self):
        self.assertEqual(self.check(SESSION)["UI-5.8-a"], "not-applicable")
        self.assertEqual(self.check(login(node="060100000003"))["UI-5.8-a"], "pass")

    def test_the_edition(self):
        self.assertEqual(self.check(SESSION, "--edition", "2021")["FT-6.2.3-e"], "not-applicable")

    def test_a_log_may_start_or_end_anywhere(self):
        for cut in range(3, len(SESSION) - 2, 2):
            with self.subTest(cut):
                self.check(SESSION[cut:], "--tester", "T")
                self.check(SESSION[:cut], "--tester", "T")

    def test_a_missing_reply_fails_unless_a_gap_may_hide_it(self):
        self.assertEqual(self.check(IGNORED, "--tester", "T", status=1)["MN-3.4.3-a"], "fail")
        for gap in (b"DROPCOUNT: dropped 1 CAN frame on 'can0' socket (total drops 1)\n",
                    b"(1767657599.95) can0 1966812\n",
                    b"(1767657603.0) can0 20000004#0001000000000000\n"):
            with self.subTest(gap):
                verdicts = self.check(candump(IGNORED[:-2]) + gap + candump(IGNORED[-2:]),
                                      "--tester", "T")
                self.assertEqual(verdicts["MN-3.4.3-a"], "not-tested")
                self.assertIn("line 16", self.terminal)

    def test_a_later_gap_or_error_frame_excuses_as_the_first_does(self):
        for gap in b"...\n", b"(1767657600.0) can0 20000088#0000000000000000\n":
            with self.subTest(gap):
                start = candump(script(f"0 R 19170123#{NODE}")) + gap
                later = [frame._replace(us=frame.us + 60_000_000) for frame in IGNORED]
                self.check(start + candump(later), "--tester", "T", status=1)
                self.check(start + candump(later[:-2]) + gap + candump(later[-2:]), "--tester", "T")

    def test_the_checksum_is_that_of_the_whole_suite(self):
        self.check(SESSION)
        suite = pathlib.Path(os.environ["SUITE"])
        digest = hashlib.sha256()
        for folder in "requirements", "procedures", "scenarios":
            for path in sorted((suite / folder).rglob("*.yaml"), key=str):
                digest.update(path.read_bytes() + b"\0")
        self.assertEqual(self.result["suite_sha256"], digest.hexdigest())

    def test_joined_recordings_do_not_bear_on_each_other(self):
        self.check(candump(IGNORED[:-2]) + candump(SESSION), "--tester", "T")

    def test_interfaces_are_separate_buses(self):
        both = [(frame, "can0") for frame in login()] + [(frame, "can1") for frame in HASTY]
        self.check(b"".join(candump([frame], name) for frame, name in
                            sorted(both, key=lambda pair: pair[0].us)), status=1)
        self.assertEqual([name for name, entry in self.scenarios.items()
                          if entry["verdict"] != "pass"], ["log/can1/05.01.01.01.22.63"])


class Excuses(CheckCase):
    START = login() + script(f"300 R 19544123#{NODE}0001")

    def check_log(self, name, *options, status=0):
        return self.check((LOGS / name).read_bytes(), *options, status=status)

    def chatter(self, start, end, step):
        return script("\n".join(f"{at} R 195B4123#{NODE}0001" for at in range(start, end, step)))

    def test_chatter_does_not_excuse_a_late_reply(self):
        for step in 1, 4:
            frames = (self.START + script("999 T 19828AAA#0123") + self.chatter(1000, 21000, step) +
                      script("21000 R 19668123#0AAA441000"))
            for options in [], ["--tester", "T"], ["--tester", "T", "--node", NODE]:
                self.assertEqual(self.check(frames, *options, status=1)["MN-3.4.3-a"], "fail")

    def test_chatter_does_not_excuse_itself_after_an_amr(self):
        for step in 2, 4:
            frames = (self.START + script(f"998 T 10700123#\n999 R 10703123#{NODE}") +
                      self.chatter(1000, 61000, step))
            self.assertEqual(self.check(frames, "--tester", "T", status=1)["FT-6.2.5-b"], "fail")
            self.assertEqual(self.check(frames, status=1)["FT-5-b"], "fail")

    def test_a_frame_from_alias_zero_is_no_excuse_an_hour_later(self):
        verdicts = self.check_log("zero_spoke.log", "--node", NODE, status=1)
        self.assertEqual(verdicts["FT-6.3-b"], "fail")

    def test_a_datagram_to_another_node_ends_no_wait(self):
        verdicts = self.check_log("dg-a-b-a.log", "--tester", "T", status=1)
        self.assertEqual(verdicts["DG-6.1-a"], "fail")

    def test_a_former_mti_may_be_taken_in_silence(self):
        self.assertEqual(self.check_log("mti549.log")["MN-3.5.1-a"], "not-tested")

    def test_an_amr_answers_the_collision_just_before_it(self):
        verdicts = self.check_log("late-amr.log", "--tester", "T")
        self.assertEqual((verdicts["MN-3.7-a"], self.result["verdict"]), ("pass", "pass"))


class WhoIsJudged(CheckCase):
    BOTH = login() + login(300, wait=1, alias="AAA", node=OTHER, mark="T")

    def test_every_node_unless_one_is_chosen(self):
        self.check(self.BOTH, status=1)
        self.assertIn("--tester T", self.terminal)
        self.check(self.BOTH, "--node", NODE)
        self.check(self.BOTH, "--node", OTHER, status=1)

    def test_the_tester_is_not_judged(self):
        self.check(self.BOTH, "--tester", "T")
        self.check(TEXT["jmri"].write(self.BOTH), "--tester", "s")
        self.check(self.BOTH, "--tester", "RX", status=1)

    def test_a_node_that_never_appears_does_not_pass(self):
        for options in ["--node", "050101012200"], ["--node", OTHER, "--tester", "T"]:
            self.check(self.BOTH, *options, status=3)
            self.assertIn("never appears", self.terminal)
            self.assertEqual(self.scenarios["log/can0"]["verdict"], "not-tested")

    def test_marks_that_do_not_fit_the_option_are_explained(self):
        self.check(login(mark="T"), "--tester", "T", status=3)
        self.assertIn("Leave out --tester", self.terminal)
        self.check(login(), "--tester", "T")
        self.assertIn("No frame has the mark", self.terminal)


class Evidence(CheckCase):
    CASE = "log/can0/05.01.01.01.22.63"

    def test_frames_have_their_lines(self):
        self.check(b"a note\n" + candump(HASTY), status=1)
        self.assertEqual(self.evidence(self.CASE, WAIT, "cause")[LINE], 5)
        self.assertEqual(self.evidence(self.CASE, WAIT, "frame")[LINE], 6)

    def test_frames_of_one_line_stay_in_order(self):
        frames = "".join(frame.gridconnect for frame in login())
        self.check("10:00:00.000 " + frames, status=1)
        shown = self.scenarios["log/05.01.01.01.22.63"]["frames"]
        self.assertEqual([frame[MEANING][:4] for frame in shown][:5],
                         ["CID7", "CID6", "CID5", "CID4", "RID"])

    def test_a_cause_outlives_the_recent_frames(self):
        noise = [IGNORED[-3]._replace(header=0x195B4AAA, data=bytes(range(1, 9)))] * 5000
        self.check(IGNORED[:-2] + noise + IGNORED[-2:], "--tester", "T", status=1)
        self.assertEqual(self.evidence(self.CASE, "MN-3.4.3-a", "cause")[LINE], 15)

    def test_repeats_are_counted_and_not_kept(self):
        self.check([frame for i in range(50) for frame in login(5000 * i, wait=100)], status=1)
        findings = [each for each in self.scenarios[self.CASE]["findings"]
                    if each["requirement"] == WAIT]
        self.assertEqual((len(findings), findings[0]["variant"]), (3, "the first of 50"))

    def test_very_many_nodes_share_a_case(self):
        self.check([frame for i in range(1, 301) for frame in
                    login(200 * i, 100, f"{i:03X}", f"05010101{i:04X}")], status=1)
        self.assertEqual(len(self.scenarios), 1 + 256 + 1)
        self.assertEqual(self.scenarios["log/can0/further-nodes"]["verdict"], "fail")

    def test_a_busy_layout_of_good_nodes_is_clean(self):
        self.check(subprocess.check_output([os.environ["BUSY_LAYOUT"], "50000"]))
        self.assertEqual(self.result["verdict"], "pass")


class Command(CheckCase):
    def test_bad_usage_and_input(self):
        for arguments in ([], ["a", "b"], ["-", "--node", "5"], ["-", "--tester", "X"], ["--x"],
                          ["-", "--edition", "2020"], ["-", "--tolerance", "soon"], ["/missing"],
                          ["-", "--times", "x"], ["-", "--json", "/missing/result.json"]):
            with self.subTest(arguments):
                done = lccspec("check", *arguments, capture=candump(SESSION))
                self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertEqual(lccspec("check", "-", capture="only a note\n").returncode, 2)

    def test_reports_are_written_and_never_over_the_capture(self):
        folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        capture = folder / "a \x1b[2J.log"
        capture.write_bytes(candump(HASTY))
        done = lccspec("check", capture, "--junit", folder / "xml", "--html", folder / "html")
        self.assertEqual(done.returncode, 1)
        self.assertNotIn("\x1b", done.stdout)
        for name in "xml", "html":
            self.assertIn(WAIT, (folder / name).read_text())
        self.assertEqual(lccspec("check", capture, "--json", capture).returncode, 2)
        self.assertEqual(capture.read_bytes(), candump(HASTY))

    def test_an_interrupted_check_reports_and_does_not_pass(self):
        with subprocess.Popen([os.environ["LCCSPEC"], "check", "-"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as process:
            # More than a pipe holds, so the frames have been read when this returns.
            process.stdin.write(candump(SESSION) + b"a note\n" * 200000)
            process.stdin.flush()
            process.send_signal(signal.SIGINT)
            self.assertIn(b"Interrupted", process.stdout.read())
        self.assertEqual(process.returncode, 3)


if __name__ == "__main__":
    unittest.main()
