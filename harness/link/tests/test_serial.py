"""serial:, over pseudo-terminals."""
import fcntl
import os
import struct
import tempfile
import termios
import unittest
from pathlib import Path

from probe import LinkTest, outline

RID = ":X10700123N;"
EVENT = ":X195B4AAAN0102030405060708;"
TCGETS2 = 0x802C542A


class Serial(LinkTest):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name, "ttyLCC")

    def plug(self):
        adapter, port = os.openpty()
        self.path.symlink_to(os.ttyname(port))
        os.close(port)
        return self.keep(open(adapter, "r+b", buffering=0))

    def test_it_is_raw_and_sends_strictly(self):
        adapter = self.plug()
        link = self.probe(f"serial:{self.path}")
        adapter.write(RID.encode())
        self.assertEqual(outline(link.until("frame")), [RID])
        link.send(":x702aaan0a;")
        link.until("echo")
        self.assert_reads(adapter, b":X00702AAAN0A;\n")

    def test_line_settings(self):
        adapter = self.plug()
        for options, baud, input_flags, control_flags in (
                ("", 230400, 0, 0),
                (",baud=333333,flow=rtscts", 333333, 0, termios.CRTSCTS),
                (",baud=57600,flow=xonxoff,stop=2", 57600, termios.IXON | termios.IXOFF,
                 termios.CSTOPB)):
            link = self.probe(f"serial:{self.path}{options}")
            mode = struct.unpack("4I20x2I", fcntl.ioctl(adapter, TCGETS2, bytes(44)))
            self.assertEqual(mode[4:], (baud, baud))
            self.assertEqual(mode[0] & (termios.IXON | termios.IXOFF), input_flags)
            self.assertEqual(mode[2] & (termios.CRTSCTS | termios.CSTOPB), control_flags)
            self.assertIn(f"{baud} baud", link.description)
            link.close()

    def test_doubled_is_for_sending_only(self):
        adapter = self.plug()
        link = self.probe(f"serial:{self.path},doubled")
        link.send(":X19490123N;")
        link.send(EVENT)
        link.until("echo", 2)
        self.assert_reads(adapter, b"!!XX1199449900112233NN;;\n!!XX119955BB44AAAAAANN"
                                   b"00110022003300440055006600770088;;\n")
        adapter.write(RID.encode())
        self.assertEqual(outline(link.until("frame")), [RID])

    def test_frames_may_go_without_a_line_end(self):
        adapter = self.plug()
        link = self.probe(f"serial:{self.path},line-end=none")
        link.send(RID, 2)
        link.send(EVENT)
        link.until("echo", 3)
        self.assert_reads(adapter, (RID + RID + EVENT).encode())
        self.assertIn("no line end", link.description)

    def test_merg_headers(self):
        adapter = self.plug()
        link = self.probe(f"serial:{self.path},merg")
        for plain, merg in ((":X19490123N;", b":XCA490123N;\n"), (":S123N01;", b":S2460N01;\n")):
            link.send(plain)
            self.assertEqual(outline(link.until("echo")), [">" + plain])
            self.assert_reads(adapter, merg)
            adapter.write(merg)
            self.assertEqual(outline(link.until("frame")), [plain])

    def test_sends_are_paced_to_the_uart(self):
        self.plug()
        link = self.probe(f"serial:{self.path},baud=57600")
        link.send(EVENT, 41)
        echoes = link.until("echo", 41)
        line_time = len(EVENT + "\n") * 10 * 10**6 / 57600
        self.assertGreaterEqual(echoes[-1].time - echoes[0].time, 40 * line_time - 1000)

    def test_an_adapter_that_holds_xoff_is_trouble(self):
        adapter = self.plug()
        link = self.probe(f"serial:{self.path},flow=xonxoff")
        adapter.write(b"\x13" + RID.encode())
        link.until("frame")
        link.send(EVENT)
        (event,) = link.until("trouble")
        self.assertIn("the adapter takes no data", event.text)
        adapter.write(b"\x11")
        link.send(RID)
        link.until("echo")
        self.assert_reads(adapter, RID.encode())

    def test_a_port_that_comes_and_goes_is_taken_back(self):
        link = self.probe(f"serial:{self.path},wait")
        for _ in range(2):
            self.assertFalse(link.attached)
            link.send(EVENT)
            self.assertEqual(outline(link.listen(20)), ["timeout"])
            adapter = self.plug()
            self.assertEqual(outline(link.until("attached")), ["attached"])
            link.send(RID)
            link.until("echo")
            self.assert_reads(adapter, RID.encode())
            self.path.unlink()
            adapter.close()
            self.assertEqual(outline(link.until("detached")), ["detached"])

    def test_refusals_give_the_remedy(self):
        link = f"serial:{self.path}"
        self.assert_refused(link, 3, "No such file or directory; plug the adapter in")
        self.assert_refused(link + ",baud=fast", 2, "baud=fast is not a number from 9600")
        self.assert_refused(link + ",stop=3", 2, "from 1 to 2")
        self.assert_refused(link + ",flow=dtr", 2, "rtscts")
        self.assert_refused(link + ",line-end=cr", 2, "line-end=cr is neither lf nor none")
        self.assert_refused(link + ",baud", 2, "no option 'baud'; it takes baud=")
        self.path.touch()
        self.assert_refused(link + ",wait", 3, "not a serial port")
        self.path.unlink()
        self.plug()
        self.probe(link)
        self.assert_refused(link, 3, "busy; close the program")


if __name__ == "__main__":
    unittest.main()
