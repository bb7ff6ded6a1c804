"""pcap and pcapng captures."""
import struct
import unittest

from decoding import DecodeCase
from formats import BINARY, SESSION, Connection, can_frame, cooked, pcap, pcapng

FRAME = can_frame(SESSION[0])


def raw_ip(packets):
    return pcap(101, [(0, packet) for packet in packets])


class SocketCan(DecodeCase):
    def test_each_format_gives_the_same_frames(self):
        for name, form in BINARY.items():
            with self.subTest(name):
                self.assert_session(form, form.write(SESSION))

    def test_the_interfaces_of_pcapng_stay_apart(self):
        for order in "<>":
            packets = [(i, FRAME, i % 3) for i in range(600)]
            done = self.decode(pcapng(227, packets, order, interfaces=3))
            self.assertEqual([line.split()[2] for line in done.stdout.splitlines()],
                             ["if0", "if1", "if2"] * 200)

    def test_other_kinds_of_frame(self):
        packets = [struct.pack(">IB3x8x", 0x40000123, 2), struct.pack(">IB3x8x", 0x20000040, 8),
                   struct.pack(">IB3x64x", 0x123, 12), struct.pack(">IB3x8x", 0x123, 9), b"\0\0"]
        done = self.decode(pcap(227, [(0, packet) for packet in packets]))
        self.assertEqual(done.raw, ["123#R2"])
        for note in ("Error frames: 1, the first at packet 2", "use: 1, the first at packet 3",
                     "Unreadable frames: 2, the first at packet 4"):
            self.assertIn(note, done.stderr)

    def test_the_echo_of_an_outgoing_frame_is_not_a_second_frame(self):
        frame = can_frame(SESSION[0], "<")
        done = self.decode(pcap(113, [(0, cooked(frame, kind)) for kind in (4, 5, 4, 0)]))
        self.assertEqual([frame.mark for frame in done.frames], ["T", "T", "R"])

    def test_a_file_that_is_cut_short_keeps_its_frames(self):
        for name in "pcap", "pcapng":
            done = self.decode(BINARY[name].write(SESSION)[:-5])
            self.assertEqual(len(done.frames), len(SESSION) - 1)
            self.assertIn("ends in the middle of the packet", done.stderr)

    def test_refusals(self):
        self.assert_refused(pcap(227, [])[:10], "truncated")
        self.assert_refused(pcap(105, [(0, FRAME)]), "802.11")
        self.assert_refused(pcap(1, [(0, bytes(60))]), "no packet is SocketCAN")
        self.assert_refused(pcap(1, [(0, bytes(6))]), "shorter than its link's header")
        self.assert_refused(pcap(227, [(0, FRAME)]) + b"\xff" * 40, "packet 2: invalid")


class Tcp(DecodeCase):
    def test_segments_may_split_frames_and_come_twice(self):
        link = Connection()
        packets = [link.send("T", "", 2), link.send("T", ":X19490AAAN;:X1070"),
                   link.send("R", ":X1N;"), link.send("T", "2AAAN;")]
        packets += packets[1:] + [link.send("T", "", 0x11), link.send("R", "", 0x11)]
        done = self.decode(raw_ip(packets))
        self.assertEqual(done.raw, ["19490AAA#", "00000001#", "10702AAA#"])
        self.assertEqual(done.stderr, "")

    def test_missing_bytes_are_a_gap_and_join_no_halves(self):
        link = Connection()
        packets = [link.send("R", text) for text in (":X1N;:X2", "N;:X3", "N;:X4N;")]
        for damaged in [packets[0], packets[2]], [packets[0], packets[1][:-5], packets[2]]:
            done = self.decode(raw_ip(damaged))
            self.assertEqual(done.raw, ["00000001#", "00000004#"])
            self.assertIn("part of a TCP stream is missing", done.stderr)

    def test_an_acknowledgement_shows_a_gap_before_the_next_frame(self):
        link = Connection()
        packets = [link.send("R", ":X1N;"), link.send("R", ":X2N;"), link.send("T", ":X3N;")]
        self.assertIn("-- gap", self.decode(raw_ip(packets[::2])).stdout.splitlines()[1])

    def test_a_new_connection_on_the_same_ports_is_a_gap(self):
        old, new = Connection(), Connection()
        done = self.decode(raw_ip([old.send("T", ":X1N;"), new.send("T", "", 2),
                                   new.send("T", ":X2N;:X3:XgN;")]))
        self.assertEqual(done.raw, ["00000001#", "00000002#"])
        self.assertIn("starts again", done.stderr)
        self.assertIn("Unreadable frames: 2", done.stderr)

    def test_each_connection_is_an_interface_and_other_traffic_is_ignored(self):
        done = self.decode(raw_ip([Connection(client_port=40001).send("R", ":X1N;"),
                                   Connection(port=80).send("T", "GET /:X2N; HTTP/1.1"),
                                   Connection(client_port=40002).send("R", ":X1N;")]))
        self.assertEqual([line.split()[2] for line in done.stdout.splitlines()],
                         [f"127.0.0.1:{port}-127.0.0.1:12021" for port in (40001, 40002)])

    def test_the_limit_on_connections(self):
        self.assert_refused(raw_ip([Connection(client_port=40000 + i).send("R", ":X1N;")
                                    for i in range(65)]), "limit of 64 connections")


if __name__ == "__main__":
    unittest.main()
