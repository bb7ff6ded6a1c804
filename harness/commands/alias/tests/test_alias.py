import os
import subprocess
import unittest


def alias(*arguments, listing=""):
    done = subprocess.run([os.environ["LCCSPEC"], "alias", *arguments], input=listing, text=True,
                          capture_output=True, timeout=60)
    return done.returncode, done.stdout + done.stderr


class Alias(unittest.TestCase):
    def expect(self, outcome, status, text):
        self.assertIn(text, outcome[1])
        self.assertEqual(outcome[0], status)

    def expect_of_list(self, listing, status, text):
        self.expect(alias("--list", "-", listing=listing), status, text)

    def test_sequence_is_that_of_the_technical_note(self):
        self.assertEqual(alias("02.01.21.00.00.12", "--count", "2"),
                         (0, "0x113  seed 020121000012\n0x62D  seed 1F4FC47A6FBB\n"))

    def test_range_that_holds(self):
        self.expect(alias("050101012200", "0501010122FF"), 0, "256 Node IDs")

    def test_both_corners_of_the_preferred_generator(self):
        self.expect(alias("0501017FFFFF", "050101800000"), 1,
                    "05.01.01.7F.FF.FF and 05.01.01.80.00.00 both start with 0x951")
        self.expect(alias("050101013100", "0501010131FF"), 1,
                    "05.01.01.01.31.42 and 05.01.01.01.31.CF both start with 0x08D")

    def test_neighbours_are_within_255(self):
        self.expect_of_list("0501010101FF 123\n050101010100,0x123 # out of order\n", 1, "0x123")
        self.expect_of_list("050101010100 123\r\n\r\n050101010200\t123\r\n050101010201 124", 0,
                            "3 Node IDs")

    def test_zero_alias_fails(self):
        self.expect_of_list("050101010100 0", 1, "alias zero")

    def test_many_faults_are_counted(self):
        self.expect_of_list("".join(f"0501010101{i:02X} 1\n" for i in range(30)), 1, "and 9 more")

    def test_no_neighbours_is_no_pass(self):
        self.expect_of_list("", 3, "not-tested")
        self.expect_of_list("050101010100 123\n050101010100 123\n", 3, "not-tested")

    def test_bad_list_names_the_line(self):
        for line in ("050101010101", "050101010101 1000", "0501 123", "050101010101 1 2",
                     "050101010100 124", "000000000000 1"):
            self.expect_of_list("050101010100 123\n" + line, 2, ":2: ")
        self.expect(alias("--list", "no-such-file"), 2, "no-such-file")

    def test_an_endless_list_is_refused(self):
        self.expect(alias("--list", "/dev/zero"), 2, "limit")

    def test_bad_usage(self):
        for arguments in ([], ["x"], ["050101010101", "050101010100"], ["050101010101"] * 3,
                          ["050100000000", "050200000000"], ["050101010101", "--count", "0"],
                          ["050101010101", "--list", "-"], ["--list", "-", "--count", "3"],
                          ["--unknown"]):
            self.assertEqual(alias(*arguments)[0], 2, arguments)


if __name__ == "__main__":
    unittest.main()
