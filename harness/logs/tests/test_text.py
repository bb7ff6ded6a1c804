"""Text captures: every format, as people save, paste and damage them."""
import gzip
import unittest

from decoding import DecodeCase, lccspec
from formats import SESSION, TEXT, candump

NOTES = """
# a comment
pressed reset: nothing happened; see page #12 [1]
waited 200; nothing
(12:30) lunch
   Src: 05.01.01.01.22.63
"""
FIRST = "(1.000000) can0 19490123#\n"
LAST = "(2.000000) can0 19490123#\n"


class Formats(DecodeCase):
    def test_each_gives_the_same_frames(self):
        for name, form in TEXT.items():
            with self.subTest(name):
                self.assert_session(form, form.write(SESSION))

    def test_how_it_was_saved_changes_nothing(self):
        changes = {
            "mark, CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
            "UTF-16, lower case": lambda text: text.lower().encode("utf-16"),
            "unmarked UTF-16, CR": lambda text: text.replace("\n", "\r").encode("utf-16-be"),
            "UTF-32, no last line end": lambda text: text.rstrip().encode("utf-32"),
            "pasted": lambda text: "> " + text.replace(" ", "\xa0").replace("\n", " \n> "),
            "notes": lambda text: NOTES + text.replace("\n", NOTES),
        }
        for name in "candump-log", "candump-date", "gridconnect", "openmrn", "jmri":
            for how, change in changes.items():
                with self.subTest(name, how=how):
                    self.assert_session(TEXT[name], change(TEXT[name].write(SESSION).decode()))

    def test_blocks_split_lines_and_characters_anywhere(self):
        text = "\U0001F682 note\r\n:X19490123N;\r\n" * 6000
        for encoding in "utf-8", "utf-16":
            done = self.decode(text.encode(encoding))
            self.assertEqual((len(done.frames), done.stderr), (6000, ""))
            self.assertEqual(done.stdout.splitlines()[-1].split()[0], "12000")

    def test_gridconnect_needs_no_line_ends(self):
        done = self.decode("log " + ":X19490123N;" * 12000)
        self.assertEqual((len(done.frames), done.stderr), (12000, ""))

    def test_formats_may_follow_each_other(self):
        done = lccspec("check", "-", "--json", "-", capture="[[19490123] ]  R: " + FIRST + LAST)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("Read 2 frames (JMRI monitor)", done.stderr)

    def test_forms_of_one_frame(self):
        forms = {
            "(1.0) can0 123#11.22.33": "123#112233",
            "(1.0) can0 19490123#R": "19490123#R",
            "(1.0) can0 123#R5 T": "123#R5",
            "(1.0) can0 123#1122334455667788_E R": "123#1122334455667788",
            "(1.0) can0 123#11 R  <- here": "123#11",
            "can0  123   [2]  41 23     'A#'": "123#4123",
            "can0  123   [2]  00010001 10000010": "123#1182",
            "can0  123   [3]  33`22`11": "123#112233",
            "can0  123   {F}  11 22 33 44 55 66 77 88": "123#1122334455667788",
            "can0  19490123   [3]  remote request": "19490123#R3",
            "[(123) 01 02 ]  H: words": "123#0102",
            "[(9490123 ext) ]  R: words": "09490123#",
            "heap 512:S123N01;": "123#01",
            ":X702123N; AME # not :X1N;": "00702123#",
        }
        for line, frame in forms.items():
            with self.subTest(line):
                self.assertEqual(self.decode(line + "\n").raw, [frame])


class Times(DecodeCase):
    def test_ambiguous_times_are_left_out_and_the_option_is_named(self):
        for name in "candump-delta", "candump-elapsed":
            done = self.decode(TEXT[name].write(SESSION))
            self.assertEqual({frame.us for frame in done.frames}, {None})
            self.assertIn("--times delta", done.stderr)

    def test_times_can_be_ignored(self):
        self.assertEqual(self.decode(FIRST, "--times", "none").frames[0].us, None)

    def test_slight_disorder_is_smoothed(self):
        done = self.decode(FIRST + LAST + "(1.999) can0 19490123#\n")
        self.assertEqual([frame.us for frame in done.frames], [0, 10**6, 10**6])
        self.assertEqual(done.stderr, "")

    def test_disorder_at_midnight_is_not_a_day(self):
        clocks = "23:59:59.999", "00:00:00.001", "23:59:59.999", "00:00:00.002"
        done = self.decode("".join(f"{clock} :X1N;\n" for clock in clocks))
        self.assertEqual([frame.us for frame in done.frames], [0, 2000, 2000, 3000])

    def test_a_step_back_is_a_new_recording(self):
        done = self.decode(candump(SESSION) * 2)
        self.assertIn(f"line {len(SESSION) + 1} (the time goes back)", done.stderr)
        self.assertEqual(done.frames[-1].us, 2 * SESSION[-1].us)

    def test_a_time_holds_for_a_line_until_the_next(self):
        done = self.decode("10:00:00.000 TX :X1N;:X2N; 10:00:00.250 RX :X3N;\n")
        self.assertEqual([frame[:2] for frame in done.frames], [(0, "T"), (0, "T"), (250000, "R")])

    def test_times_may_start_halfway(self):
        done = self.decode(":X1N;\n10:00:00.000 :X2N;\n10:00:00.250 :X3N;\n")
        self.assertEqual([frame.us for frame in done.frames], [None, 0, 250000])


class Damage(DecodeCase):
    def test_a_damaged_frame_is_counted_and_never_read(self):
        damaged = ["(1.5) can0 10701123#05010", "(1.5) can0 1070112#05", "(1.5) can0 1070",
                   "(1.5) can0 10701123#05 01 01", "(1.5) can0 123#112233445566778899",
                   "(1.5) can0 800#", "(1.5) can0 F0701123#", "(1.x) can0 123#", "5) can0 123#",
                   "can0 123 [3] 01 02", "can0 123 [9] 01",
                   "can0 123 [1] 01 02", "can0 123 [1} 01", "expected 10701123#05",
                   ":X19490123N0;", ":X19490123N01", "490123N;", "X19490123N",
                   "[[10701123] 05 0", "701123] 05 01 ]  R: Alias 0x123 AMD frame", "R: [123] 0",
                   "R: Alias 0x123 RID", "got [19170123] 05 01 0", "T19170123605", "<0x123> [2] 01",
                   ":X 19490123 N;", "ID=19490123 LEN=0",
                   "[19170123]0501", "RL: CanFrame header: 0x19170123 [5, 256]",
                   "ID: 0x19170123 DLC: 6 Data: 05 01 01", "1.5 1 19170123x Rx d 2 05",
                   "1500,19170123,true,Rx,0,2,05", "3) 1.5 Rx 19170123 3 05 01",
                   "(2026-02-30 10:00:00.0) can0 123#"]
        done = self.decode(FIRST + "\n".join(damaged) + "\n" + LAST)
        self.assertEqual(done.raw, ["19490123#"] * 2)
        self.assertIn(f"Unreadable frames: {len(damaged)}, the first at line 2 ", done.stderr)
        self.assertEqual(done.stdout.count("-- gap"), 1)

    def test_a_frame_in_a_comment_is_counted_and_not_read(self):
        done = self.decode("# :X1N; gave nothing\n:X2N; // not :X3N;\n")
        self.assertEqual(done.raw, ["00000002#"])
        self.assertIn("Frames in comments: 2, the first at line 1", done.stderr)

    def test_a_last_line_that_is_cut_short_is_not_a_short_frame(self):
        for frame in ("10701123#0501", "19170123#05", "195B4123#050101012263", "19668123#0AAA",
                      "19490123#05", "19488123#0AAA05", "19A08123#2AAA41", "19A48123#0AAA10",
                      "19828123#", "19668123#1AAA0000"):
            with self.subTest(frame):
                done = self.decode(f"{FIRST}(2.0) can0 {frame}")
                self.assertIn("ends in the middle", done.stderr)
        for frame in "10702123#", "19488123#0AAA", "1A123AAA#20", "19A08123#2AAA00":
            with self.subTest(frame):
                self.assertEqual(self.decode(f"{FIRST}(2.0) can0 {frame}").raw[1], frame)
        self.assertIn("ends in the middle", self.decode(candump(SESSION)[:-3]).stderr)

    def test_what_is_not_a_frame_is_named(self):
        done = self.decode(FIRST + """\
DROPCOUNT: dropped 3 CAN frames on 'can0' socket (total drops 3)
(1.1) can0 123##1112233
(1.1) can0 00123#80:00:00000000#11
(1767621787.2)  can0  20000004   [8]  00 01 00 00 00 00 00 00   ERRORFRAME
\tcontroller-problem{rx-overflow}
(1.3) can0 20000040#0000000000000000
(1.3) can0 20000088#0000000000000000
""" + LAST)
        self.assertEqual(len(done.frames), 2)
        self.assertIn("lost frames: 3, the first at line 2", done.stderr)
        self.assertIn("Error frames: 3, the first at line 5", done.stderr)
        self.assertIn("does not use: 2, the first at line 3", done.stderr)

    def test_an_invalid_code_unit_spoils_one_line(self):
        halves = [text.encode("utf-16-le") for text in (FIRST + "(1.5) can0 123#", "\n" + LAST)]
        done = self.decode(b"\x00\xdc".join(halves))
        self.assertEqual(len(done.frames), 2)
        self.assertIn("line 2", done.stderr)

    def test_refusals(self):
        self.assert_refused("", "no frames: it is empty")
        self.assert_refused("hello\n", "no frames: expected candump")
        self.assert_refused("can0  123  [03]  11 22 33\n", "only error frames, CAN FD")
        self.assert_refused("R: 00.00.00.00.00.00  Identify Events\n", "Show raw data")
        self.assert_refused("# :X19490123N;\n", "every frame is in a comment")
        self.assert_refused(b"LOGG\x90\0\0\0" + bytes(200), "BLF")
        self.assert_refused(b"MDF     4.10    ", "can.logconvert")
        self.assert_refused("***BUSMASTER Ver 3.2.2***\n", "SavvyCAN")
        self.assert_refused(gzip.compress(FIRST.encode()), "zcat")
        self.assert_refused(FIRST + "x" * 70000 + "\n", "line 2: longer than the limit of 65536")
        self.assert_refused("a;" * 40000, "line 1: longer than the limit")
        self.assert_refused("".join(f"(1.0) can{i} 123#\n" for i in range(65)), "limit of 64")

    def test_files_that_cannot_be_read(self):
        for path, cause in ("/", "directory"), ("/missing", "No such"), ("/dev/zero", "limit"):
            done = lccspec("decode", path)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    unittest.main()
