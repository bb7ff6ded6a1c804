"""`lccspec gateway` in real time, over TCP on the loopback interface."""
import os
import shlex
import socket
import subprocess
import unittest

from gateway_run import Run

PROGRAM = os.environ["LCCSPEC"]


def listener():
    server = socket.create_server(("127.0.0.1", 0))
    server.settimeout(30)
    return server


def link(server):
    return f"tcp:127.0.0.1:{server.getsockname()[1]}"


class Command(unittest.TestCase):
    def test_it_passes_the_scenarios(self):
        with listener() as first, listener() as second:
            links = [link(first), link(second)]
        gateway = shlex.join([PROGRAM, "gateway", "--proxies", "12", "--filter-events",
                              *(name.replace("tcp:", "listen:") for name in links)])
        run = Run("LCCSPEC_FAST", "GW", "--dut", links[0], "--dut-b", links[1],
                  "--reset", "spawn:" + gateway)
        self.assertEqual(run.status, 0, run.output)
        self.assertEqual({name for name in run.verdicts if name.startswith("GW-")}
                         - run.having("pass", "warn"), set(), run.output)

    def test_it_reports_a_repeated_loss_sparingly_and_stops_on_a_signal(self):
        with listener() as first, listener() as second, subprocess.Popen(
                [PROGRAM, "gateway", "--proxies", "2", link(first), link(second)],
                stderr=subprocess.PIPE, text=True) as gateway:
            try:
                with first.accept()[0] as near, second.accept()[0]:
                    near.recv(1)
                    near.sendall(b":X19F14123N01;\n" * 10)
                    lines = [gateway.stderr.readline(), gateway.stderr.readline()]
            finally:
                gateway.terminate()
            self.assertIn(link(second) + ": frames for this segment were dropped", lines[0])
            self.assertIn("(10 times)", lines[1])
            self.assertEqual(gateway.wait(30), 0)

    def test_bad_usage(self):
        for arguments, cause in ((["exec:cat"], "two links"),
                                 (["stdio", "stdio"], "two different segments"),
                                 (["exec:cat", "reference"], "virtual time"),
                                 (["--proxies", "0", "exec:cat", "exec:cat"], "1 to 2047"),
                                 (["--node", "x", "exec:cat", "exec:cat"], "Node ID")):
            with self.subTest(arguments):
                done = subprocess.run([PROGRAM, "gateway", *arguments], capture_output=True,
                                      stdin=subprocess.DEVNULL, text=True, timeout=60)
                self.assertEqual(done.returncode, 2)
                self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    unittest.main()
