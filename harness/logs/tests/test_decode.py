"""What `lccspec decode` prints, from a capture and live."""
import os
import signal
import socket
import subprocess
import unittest

from decoding import DecodeCase, lccspec
from formats import SESSION, candump


def gridconnect(frames):
    return "".join(f":X{frame.replace('#', 'N')};\n" for frame in frames.split())


class Words(DecodeCase):
    def wholes(self, frames):
        lines = self.decode(gridconnect(frames)).stdout.splitlines()
        return [line.strip()[2:] for line in lines if line.lstrip().startswith("= ")]

    def test_aliases_get_their_node_ids(self):
        lines = lccspec("decode", "-", capture=candump(SESSION)).stdout.splitlines()
        self.assertEqual(lines[14], "    15     0.900000  can0 T  AAA 05.01.01.01.22.FF  "
                                    "Protocol Support Inquiry to 123 (05.01.01.01.22.63)")
        self.assertIn("123 05.01.01.01.22.63  RID", lines[4])

    def test_a_released_alias_has_no_node(self):
        done = self.decode(gridconnect("10701123#050101012263 10703123#050101012263 19490123#"))
        self.assertNotIn("05.01", done.stdout.splitlines()[2])

    def test_interleaved_datagrams_are_put_together(self):
        self.assertEqual(self.wholes("1B123AAA#2051000000104142 1B123BBB#01 1C123AAA#43 "
                                     "1D123BBB#02 1D123AAA#44 1D123AAA#45"),
                         ["Datagram (2 bytes in 2 frames) [01 02]",
                          "Datagram (10 bytes in 3 frames): Memory Configuration, read reply, "
                          "space 0xFD at 0x10 [41 42 43 44]"])

    def test_an_event_with_a_payload(self):
        self.assertEqual(self.wholes("19F16123#0102030405060708 19F15123#AA 19F14123#BB"),
                         ["Event Report (10 bytes in 3 frames) 01.02.03.04.05.06.07.08 + [AA BB]"])

    def test_node_information_is_put_together_and_stays_inert(self):
        for first, middle, last in "132", "000":
            self.assertEqual(
                self.wholes(f"19A08123#{first}AAA041B5B324A00 19A08123#{middle}AAAC3A900310032 "
                            f"19A08123#{last}AAA0002C29B0000"),
                ['Node Information Reply (18 bytes in 3 frames): manufacturer "\\x1B[2J", '
                 'model "é", hardware "1", software "2", name "\\x9B", description ""'])

    def test_nothing_is_put_together_across_a_gap_or_past_the_limit(self):
        self.assertEqual(self.wholes("1B123AAA#01 1C123AAA#0 1D123AAA#03"), [])
        self.assertEqual(self.wholes("1B123AAA#01 " + "1C123AAA#0102030405060708 " * 70
                                     + "1D123AAA#03"), [])

    def test_bad_usage(self):
        for arguments in [], ["a", "b"], ["--link", "x", "a"], ["--times", "x", "a"], ["--x"]:
            self.assertEqual(lccspec("decode", *arguments).returncode, 2)
        self.assertEqual(lccspec("decode", "--link", "pigeon:loft").returncode, 2)


class Live(unittest.TestCase):
    def start(self, *arguments):
        process = subprocess.Popen([os.environ["LCCSPEC"], "decode", *arguments], text=True,
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def test_a_pipe_is_decoded_as_it_comes(self):
        process = self.start("-")
        process.stdin.write(":X10700123N;")
        process.stdin.flush()
        self.assertIn("RID", process.stdout.readline())

    def test_a_link_is_followed_until_interrupted_and_gets_nothing(self):
        server = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        server.settimeout(60)
        process = self.start(f"tcp:127.0.0.1:{server.getsockname()[1]}")
        peer = self.enterContext(server.accept()[0])
        peer.sendall(b":X10701123N050101012263;\n")
        self.assertIn("123 05.01.01.01.22.63  AMD", process.stdout.readline())
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(60), 0)
        self.assertEqual(peer.recv(100), b"")

    def test_a_link_that_ends_is_reported(self):
        done = lccspec("decode", "--link", "exec:echo ':X10700123N;'")
        self.assertIn("RID", done.stdout)
        self.assertEqual(done.returncode, 3)

    def test_a_device_in_virtual_time_ends_when_it_is_quiet(self):
        done = lccspec("decode", "lockstep:sh -c 'echo \":X10700123N;\"; "
                                 "while read line; do echo idle never; done'")
        self.assertIn("RID", done.stdout)
        self.assertEqual(done.returncode, 0)


if __name__ == "__main__":
    unittest.main()
