"""Logs as people post them: each gets its result, and the report says what went wrong."""
import csv
import json
import pathlib
import tempfile
import unittest

from decoding import lccspec
from formats import JMRI_WORDS, NODE, SESSION, TEXT, candump, login, script
from test_check import HASTY, IGNORED, OTHER, WAIT, CheckCase

FOLDER = pathlib.Path(__file__).parent / "posted"
ID = "05.01.01.01.22.63"


def posted(name):
    return (FOLDER / name).read_bytes()


def stamped(frames, clock):
    """As a serial monitor shows them, with `clock` from the true milliseconds to those shown."""
    return "".join(f"{frame._replace(us=int(clock(frame.us / 1000)) * 1000).clock:%T.%f}"[:-3]
                   + f" -> {frame.gridconnect}\n" for frame in frames)


class Index(CheckCase):
    RESAVED = {
        "as it is": lambda text: text,
        "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        "quoted": lambda text: "My log:\n\n" + "".join(f"> {line}\n" for line in text.splitlines()),
    }

    def test_each_file_gets_its_result(self):
        with open(FOLDER / "index.tsv", newline="") as index:
            rows = list(csv.DictReader(index, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertEqual(len(rows), len(list(FOLDER.iterdir())) - 1)
        for row in rows:
            for how, change in self.RESAVED.items():
                with self.subTest(row["file"], how=how):
                    text = change(posted(row["file"]).decode())
                    verdicts = self.check(text, status=int(row["exit"]))
                    failed = [name for name, verdict in verdicts.items() if verdict == "fail"]
                    self.assertEqual([name[:name.rindex("-")] for name in failed],
                                     [row["requirement"]] if row["requirement"] != "-" else [])
                    if row["frames"] != "-":
                        self.assertEqual(self.result["frames_read"], int(row["frames"]))

    def test_what_the_index_says_beside_the_status(self):
        self.check(posted("checker-marks.txt"), "--tester", "T")
        for name in "identify-for-other.log", "serial-monitor-clock.txt":
            with self.subTest(name):
                self.check(posted(name))
                self.assertEqual(self.result["verdict"], "warn")
        self.check(posted("jmri-hub-twice.txt"), "--tester", "S")
        self.assertEqual(len(self.result["nodes"]), 2)


class Rules(CheckCase):
    ASK = "{0} T 19490AAA#\n{1} R 19170123#{2}"

    def test_a_node_id_is_judged_wherever_it_is_stated(self):
        for header in "19170", "19171", "19100", "10701", "10703":
            for before in "", ":X195B4123N0501010122630001;":
                with self.subTest(header, before=before):
                    verdicts = self.check(f"{before}:X{header}123NC40203040519;", status=1)
                    self.assertEqual(verdicts["UI-5.13-a"], "fail")

    def test_a_command_to_restart_needs_an_answer_of_one_kind_or_the_other(self):
        alive = script(self.ASK.format(9000, 9001, NODE))
        for command in "20A1EF", "20A0EF", "20A9":
            asked = SESSION + script(f"3000 T 1A123AAA#{command}")
            for delay in 90, 1200, 4000:
                self.check(asked + script(f"{3000 + delay} R 19100123#{NODE}") + alive)
            self.assertEqual(self.check(asked + alive, status=1)["DG-6-a"], "fail")
        self.check(SESSION + script(f"3000 T 1A123AAA#2080\n3090 R 19100123#{NODE}") + alive,
                   status=1)

    def test_a_node_that_moves_between_aliases_is_one_node(self):
        frames = []
        for turn in range(6):
            alias = ("123", "124")[turn % 2]
            frames += login(3000 * turn, alias=alias) + script(
                f"{3000 * turn + 1500} T 19490AAA#\n{3000 * turn + 1501} R 19170{alias}#{NODE}")
        self.assertNotEqual(self.check(frames)["UI-4-c"], "fail")

    def test_a_node_is_asked_again_after_a_long_silence(self):
        unheeded = script("\n".join(f"{1000 + i} T 19490AAA#" for i in range(30)))
        answered = login() + unheeded + script(f"1100 R 19170123#{NODE}")
        self.check(answered)
        self.assertEqual(self.result["verdict"], "pass")
        ignored = script("5000 T 19490AAA#\n9000 R 195B4123#0100000000000001")
        self.assertEqual(self.check(answered + ignored, status=1)["MN-3.4.2-b"], "fail")
        self.assertEqual(self.check(login() + unheeded + ignored, status=1)["MN-3.4.2-b"], "fail")

    def test_events_that_were_asked_for_are_no_wrong_answer(self):
        event = f"R 19544123#{NODE}0001"
        for request in "19970AAA#", "19968AAA#0123", f"19914AAA#{NODE}0001":
            self.check(login() + script(f"300 {event}\n5000 T {request}\n5001 T 19968AAA#06A1\n"
                                        f"5002 {event}"))
            self.assertEqual(self.result["verdict"], "pass")


class Clocks(CheckCase):
    def test_a_coarse_clock_makes_no_lawful_wait_fail(self):
        for step in 15.625, 31.25, 46.875, 55, 100, 1000:
            for phase in 0, 0.4:
                with self.subTest(step=step, phase=phase):
                    frames = login(wait=201) + SESSION[14:]
                    self.check(stamped(frames, lambda ms: (ms / step + phase) // 1 * step))

    def test_it_hides_no_wait_that_is_far_too_short(self):
        for step in 1, 15.625, 46.875:
            self.check(stamped(HASTY + SESSION[14:], lambda ms: ms // step * step), status=1)

    def test_a_fine_clock_is_believed(self):
        self.check(stamped(login(wait=188), lambda ms: ms), status=1)

    def test_a_near_miss_in_jmri_is_a_warning(self):
        self.assertEqual(self.check(TEXT["jmri"].write(login(wait=188)))[WAIT], "warn")


class Unread(CheckCase):
    def test_many_unread_frames_are_no_pass(self):
        for line in b":X19490123N0;\n", b"ID 0x19170123 data 05 01 01 01 22 63\n":
            self.check(candump(SESSION) + line * 4, status=3)
            self.assertIn("4 of the log's 30 frames were not read", self.terminal)
            self.assertEqual({node["verdict"] for node in self.result["nodes"]}, {"inconclusive"})
            self.check(candump(HASTY) + line * 4, status=1)

    def test_jmri_words_show_replies_and_nothing_of_form(self):
        verdicts = self.check(JMRI_WORDS)
        self.assertEqual((verdicts["MN-3.4.3-a"], verdicts["FT-6.1-a"]), ("pass", "not-tested"))
        self.assertIn("Show raw data", self.requirements["FT-6.1-a"]["remedy"])
        self.assertEqual(self.result["nodes"][0]["name"], "N (Made M)")
        mute = "".join(line for line in JMRI_WORDS.splitlines(True) if "SupportReply" not in line)
        self.assertEqual(self.check(mute, status=1)["MN-3.4.3-a"], "fail")

    def test_jmri_words_without_a_login(self):
        self.check(JMRI_WORDS[JMRI_WORDS.index("10:00:02.000"):])
        self.assertEqual([node["aliases"] for node in self.result["nodes"]], [[], ["123"], ["AAA"]])


class Table(CheckCase):
    def test_it_leads_the_report_and_is_in_every_format(self):
        folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.check(HASTY + SESSION[7:], status=1)
        first, second = self.result["nodes"]
        self.assertEqual([first[key] for key in ("id", "aliases", "name", "verdict")],
                         [ID, ["123"], "N (Made M)", "fail"])
        self.assertEqual((len(first["protocols"]), second["verdict"]), (3, "pass"))
        self.assertRegex(self.terminal,
                         rf"^.*\n\n +Node ID.*\n +{ID} +123 +fail +N \(Made M\) +Datagram")
        self.result["diagnoses"] = ["<Kept>"]
        (folder / "json").write_text(json.dumps(self.result), encoding="utf-16")
        done = lccspec("report", folder / "json", "--html", folder / "html")
        for text in "N (Made M)", "Kept", f"Node {ID} breaks the standard":
            self.assertIn(text, done.stdout)
            self.assertIn(text, (folder / "html").read_text())

    def test_a_node_that_is_not_judged_does_not_pass(self):
        self.check(SESSION, "--node", NODE)
        self.assertEqual([node["verdict"] for node in self.result["nodes"]], ["pass", "not-tested"])

    def test_an_alias_gets_its_id_when_the_log_shows_it(self):
        self.check(SESSION[14:])
        self.assertEqual([(node.get("id"), node["aliases"], bool(node["protocols"]))
                          for node in self.result["nodes"]],
                         [(None, ["AAA"], False), (ID, ["123"], True)])


class Diagnosis(CheckCase):
    LATER = script(f"9000 T 19490AAA#\n9001 T 19170AAA#{OTHER}")

    def assert_says(self, capture, *texts):
        done = lccspec("check", "-", "--json", "-",
                       capture=candump(capture) if isinstance(capture, list) else capture)
        said = json.loads(done.stdout)["diagnoses"]
        self.assertEqual(len(said), len(texts), said)
        for sentence, text in zip(said, texts):
            self.assertRegex(sentence, text)
            self.assertIn(sentence, done.stderr)

    def test_a_healthy_layout_has_none(self):
        self.assert_says(SESSION)
        self.assert_says([frame._replace(mark="T") for frame in SESSION])
        self.assert_says(IGNORED)
        self.assert_says(login() + login(5000, alias="124"))

    def test_no_one_answers(self):
        self.assert_says(posted("nobody-answers.txt"), "No one ever answered.*port.*cable.*power")
        self.assert_says(":X19490AAAN;:X19490AAAN;", "No one ever answered: 2 requests")
        self.assert_says(login(mark="T"), "Nothing was ever received")
        self.assert_says(":X19490AAAN;\n...\n:X19490AAAN;")
        self.assert_says(candump(login()) + b"(1767657600.0) can0 20000020#0000000000000000\n",
                         "No node acknowledged")

    def test_two_nodes_share_an_id(self):
        self.assert_says(posted("two-nodes-one-id.txt"), "Two nodes share.*3E7 and 6A1")
        self.assert_says(login() + login(5000, alias="124") + script(f"6000 R 10701123#{NODE}"),
                         f"Two nodes share the Node ID {ID}")

    def test_a_node_keeps_restarting(self):
        self.assert_says([frame for i in range(4) for frame in login(2000 * i)],
                         f"{ID} keeps restarting: it started 4 times within 7 s")
        self.assert_says([frame for i in range(5) for frame in login(2000 * i)[:4]],
                         "keeps restarting")
        self.assert_says([frame for i in range(4) for frame in login(2000 * i) + script(
            f"{2000 * i + 900} T 1A123AAA#20A9\n{2000 * i + 901} R 19A28123#0AAA")])

    def test_a_datagram_goes_to_a_node_that_has_left(self):
        datagram = script("6000 T 1A123AAA#2080") + self.LATER
        self.assert_says(SESSION + script(f"5000 R 10703123#{NODE}") + datagram,
                         rf"datagram \(line 28\) went to a node that had left: {ID} gave up alias")
        self.assert_says(SESSION + login(5000, alias="124") + datagram, "gave up alias 123")
        self.assert_says(SESSION + datagram, f"{ID} is silent after line 26")
        self.assert_says(SESSION + datagram[:1])


if __name__ == "__main__":
    unittest.main()
