"""Frames are found whatever surrounds them, and what is left out or said twice is known as such."""
import html
import json
import textwrap
import unittest

from decoding import DecodeCase
from formats import SESSION, TEXT, checker_layers, jmri_raw, lines

LAYOUTS = ("candump-log", "candump-date", "candump-bare", "gridconnect", "gridconnect-timed",
           "jmri", "checker-40", "arduino", "old-candump", "slcan-timed", "peak-1.1",
           "peak-2.0-excerpt", "vector", "savvycan")


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def session(name):
    return TEXT[name].write(SESSION).decode().replace(" ...", " frame")


class Surroundings(DecodeCase):
    def test_markup_and_quoting_change_nothing(self):
        changes = {
            "code span": lambda text: f"It shows:\n`{text.strip()}`\n",
            "fence on the same line": lambda text: f"```{text.strip()}```",
            "bold list": each_line(lambda line: f"- **{line.strip()}**"),
            "italic quotation": each_line(lambda line: f"> > _{line.strip()}_"),
            "table": each_line(lambda line: f"| `{line}` | remark |"),
            "escaped": lambda text: text.replace("[", "\\[").replace("]", "\\]"),
            "HTML": lambda text: "<pre>" + html.escape(text).replace("\n", "<br>\n") + "</pre>",
            "forum": lambda text: f"[code]{text.strip()}[/code]\n",
            "JSON string": lambda text: json.dumps({"body": text}),
            "words": each_line(lambda line: f"node-a says \"{line.strip()}\" <-- look here"),
            "one line": lambda text: text.replace("\n", " ") + "\n",
        }
        for name in LAYOUTS:
            for how, change in changes.items():
                with self.subTest(name, how=how):
                    self.assert_session(TEXT[name], change(session(name)))

    def test_lines_may_be_joined_with_nothing_between(self):
        for name in "candump-log", "jmri", "old-candump", "slcan-timed", "gridconnect-timed":
            with self.subTest(name):
                text = session(name)
                self.assert_session(TEXT[name], text.replace("\n", "") + "\n")

    def test_a_line_may_be_wrapped_inside_a_frame(self):
        for width in 61, 72, 80:
            stream = session("gridconnect-one-line")
            self.assert_session(TEXT["gridconnect"], "\n".join(textwrap.wrap(stream, width)))
            self.assert_session(TEXT["jmri-untimed"], each_line(
                lambda line: "\n".join(textwrap.wrap(line, width // 3)))(session("jmri-untimed")))

    def test_a_line_of_any_length(self):
        for name in "jmri", "candump-log", "slcan-timed":
            with self.subTest(name):
                text = TEXT[name].write(SESSION[-1:] * 5000).decode().replace(" ...", "")
                done = self.decode(text.replace("\n", " "))
                self.assertEqual((len(done.frames), len(set(done.frames)), done.stderr),
                                 (5000, 1, ""))

    def test_a_frame_in_a_sentence_is_a_frame(self):
        done = self.decode("Sending :X1N; gave nothing\n:X2N;\nthen it's :X3N; and I got :SAN;.\n")
        self.assertEqual(done.raw, ["00000001#", "00000002#", "00000003#", "00A#"])
        self.assertEqual([frame.mark for frame in done.frames], ["T", " ", " ", "R"])

    def test_it_is_on_the_bus_of_the_others(self):
        done = self.decode("can0  19490123   [0]\nthen came :X19490456N;\n")
        self.assertEqual(done.stdout.count("can0"), 2)

    def test_numbers_and_names_are_no_frames(self):
        notes = ["[15000123] boot done", "sshd[1234567]: ready", "see example.org/issues/123#top",
                 "built 20260314T094112 for t1000 boards", "Connecting...", "1) 12 nodes, 3 hubs",
                 "the header 0x19490B52 looks right", "heap 19490123 free", "v1.2 3 nodes Rx ok",
                 "RM: Message (Verified_NodeID) from 02.01.0D.61.B2.04 [2, 1, 13, 97, 178, 4]",
                 "---"]
        done = self.decode(":X1N;\n" + "\n".join(notes) + "\n12345678 [19490b52] 03 e7\n")
        self.assertEqual((done.raw, done.stderr), (["00000001#", "19490B52#03E7"], ""))

    def test_other_things_that_look_like_a_time_are_not_the_frames(self):
        for layout in ("10:{} {}", "{} 00:11:22:33:44:55 {}", "{} up 01:02:03 {}",
                       "09:41:12 pi hub: {} {}"):
            with self.subTest(layout):
                done = self.decode("".join(layout.format(time, ":X1N;") + "\n"
                                           for time in ("09:41:12.000", "09:41:12.250")))
                self.assertEqual([frame.us for frame in done.frames], [0, 250000])
        for line in ":X1N; 09:41:12.000\n", "00:11:22:13:44:55 :X1N;\n":
            self.assertEqual([frame.us for frame in self.decode(line * 3).frames], [None] * 3)

    def test_data_in_an_unknown_layout_is_never_dropped_unseen(self):
        for line in ("[19828b52] - 03 E7", "[19828b52] data: 03 E7", "[19828b52] [3, 231]",
                     "[19828b52] 03 E7 12 ms later", "19828B52 03E7", "19828B52:03E7", "19490B52",
                     "ID: 19490b52 X Rx DL: 0"):
            with self.subTest(line):
                done = self.decode(f":X1N;\n{line}\n")
                self.assertEqual(done.raw, ["00000001#"])
                self.assertIn("Unreadable frames: 1", done.stderr)


class Elisions(DecodeCase):
    def test_dots_and_remarks_are_gaps(self):
        for dots in ("...", "…", ". . .", "   ......", ".\n.\n.", "[...]", "> (…)", "⋮", "# ...",
                     "**...**", "<snip>", "[snip]", "... 200 more ...", "(many lines omitted)",
                     "•••", ":\n:", "--", "---8<---", "etc.", "09:41:15.000: ...", "later...",
                     "[lots more of the same]", "(repeats 200 times)", "-- 40 similar lines --"):
            with self.subTest(dots):
                done = self.decode(f":X1N;\n{dots}\n:X2N;\n")
                self.assertEqual(done.stdout.count("-- gap"), 1)
                self.assertIn("left out", done.stderr)
        for text in ":X1N; ... :X2N;\n", ":X1N; ...\n:X2N;\n", ":X1N;\n... :X2N;\n":
            with self.subTest(text):
                self.assertEqual(self.decode(text).stdout.count("-- gap"), 1)


class Repeats(DecodeCase):
    def test_a_frame_from_the_hub_is_read_once(self):
        sent = [frame._replace(mark="T") for frame in SESSION]
        received = [frame._replace(mark="R") for frame in SESSION]
        orders = {"in pairs": [each for pair in zip(sent, received) for each in pair],
                  "received first": [each for pair in zip(received, sent) for each in pair],
                  "in bursts": sent[:4] + received[:4] + sent[4:] + received[4:]}
        for name, frames in orders.items():
            with self.subTest(name):
                done = self.decode(lines(jmri_raw)(frames))
                self.assertEqual(done.raw, [frame.compact for frame in SESSION])
                self.assertIn(f"has twice: {len(SESSION)},", done.stderr)

    def test_a_frame_that_was_sent_twice_is_read_twice(self):
        for name in "jmri", "checker-40", "checker-30":
            self.assertEqual(len(self.decode(TEXT[name].write(SESSION[:1] * 3)).frames), 3)

    def test_raw_data_in_the_words_is_not_another_frame(self):
        done = self.decode("[[19123b52] 03 E7  ]  R: Unknown message [19123b52] 03 E7\n")
        self.assertEqual((done.raw, done.stderr), (["19123B52#03E7"], ""))

    def test_a_read_of_the_checker_may_hold_several_frames_or_part_of_one(self):
        frames = SESSION[4:7]
        raw, link = zip(*map(checker_layers, frames))
        start = raw[2].index(":X")
        done = self.decode("\n".join([raw[0], frames[1].gridconnect, raw[2][start:start + 7],
                                      *link[:2], raw[2][:start] + raw[2][start + 7:], link[2]]))
        self.assertEqual(done.raw, [frame.compact for frame in frames])
        self.assertEqual([frame[:2] for frame in done.frames], [(0, "R"), (0, "R"), (2000, "R")])
        self.assertNotIn("Unreadable", done.stderr)

    def test_a_part_that_is_never_finished_is_a_gap_in_its_place(self):
        done = self.decode("RR: :X1N;:X194\nSL: CanFrame header: 0x19490AAA []\nbye\n")
        self.assertEqual([line.split()[0] for line in done.stdout.splitlines()], ["1", "2", "2"])
        self.assertIn("Unreadable frames: 1", done.stderr)


class OtherRows(DecodeCase):
    def test_remote_and_standard_frames(self):
        forms = {"t1232ABCD": "123#ABCD", "R194901233": "19490123#R3",
                 "<0x123> [1] 00 remote request": "123#R1", "1) 2.5 Rx 0704 1 RTR": "704#R1",
                 "1 2.500 RR 1 0704 Rx - 2": "704#R2", "2.5 1 64 Rx r": "064#R",
                 "2.5 1 64x Tx d 1 0A": "00000064#0A", "5,00000123,false,Rx,0,1,7,0,0": "123#07"}
        for line, frame in forms.items():
            with self.subTest(line):
                self.assertEqual(self.decode(line + "\n").raw, [frame])

    def test_errors_and_losses(self):
        rows = {"2) 3.0 Warng FFFFFFFF 4 00 00 00 08 BUSHEAVY": "Error frames: 1",
                "2 3.000 ST 1 - Rx - 4 00 00 00 10": "off the bus",
                "2 3.000 ST Rx 00 00 00 40": "overflowed", "3.0 1 ErrorFrame": "Error frames: 1",
                "3.0 CAN 1 Status:chip status busoff": "off the bus",
                "2 3.000 FD 0123 Rx 2 01 02": "does not use: 1",
                "3.0 CANFD 1 Rx 123 Name 1 0 2 2 01 02 100 50 3000 0 0 0 0 0": "does not use: 1"}
        for row, note in rows.items():
            with self.subTest(row):
                done = self.decode(f"1 2.000 DT 1 0123 Rx - 0\n{row}\n")
                self.assertEqual(len(done.frames), 1)
                self.assertIn(note, done.stderr)

    def test_an_identifier_that_a_spreadsheet_took_for_a_number_is_not_read(self):
        done = self.decode(session("savvycan") + "9000000,1.70203E+12,TRUE,Rx,0,0,0,0,0,0,0,0\n")
        self.assertEqual(len(done.frames), len(SESSION))
        self.assertIn("spreadsheet", done.stderr)

    def test_so_is_a_time_that_it_wrote_another_way(self):
        for time in "9 000 000", "9.000.000", "9.0E+06", "9,000,000", "900.000":
            with self.subTest(time):
                done = self.decode(session("savvycan") + f"{time},19490123,true,Rx,0,0\n")
                self.assertEqual(len(done.frames), len(SESSION))
                self.assertIn("Unreadable frames: 1", done.stderr)


if __name__ == "__main__":
    unittest.main()
