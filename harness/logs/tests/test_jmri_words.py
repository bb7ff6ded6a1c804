"""JMRI's monitor without raw data: frames are rebuilt as far as its words go."""
import unittest

from decoding import DecodeCase
from formats import JMRI_WORDS, SESSION

A, B = "05.01.01.01.22.63", "05.01.01.01.22.FF"


class Words(DecodeCase):
    def test_a_session_is_rebuilt(self):
        done = self.decode(JMRI_WORDS)
        self.assertEqual([frame[1:] for frame in done.frames], [frame[1:] for frame in SESSION])
        self.assertIn("Show raw data", done.stderr)
        self.assertNotIn("Unreadable", done.stderr)

    def test_a_node_without_an_alias_is_lent_one_that_is_not_shown(self):
        done = self.decode(f"R: {A}  Producer Identified Valid   for EventID:{A}.00.01\n"
                           f"S: {B}  Verify Node ID Number Global: {A} only\n")
        self.assertRegex(done.stdout, rf"\?\?\? {A} +Producer Identified")
        self.assertRegex(done.stdout, rf"\?\?\? {B} +Verify Node ID.*{A}")

    def test_what_the_words_do_not_give_is_a_gap(self):
        for words in ("Alias 0x123 CID 7 frame", "00.00.00.00.00.00  Identify Events",
                      f"{A} - {B} StreamInitiateRequest SSID 1", f"{A} - {B} Datagram: (3) 20.43"):
            with self.subTest(words):
                done = self.decode(f"R: Alias 0x456 RID frame\nR: {words}\n")
                self.assertEqual((done.raw, done.stdout.count("-- gap")), (["10700456#"], 1))


if __name__ == "__main__":
    unittest.main()
