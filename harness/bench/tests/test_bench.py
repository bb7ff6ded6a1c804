"""Runs in real time, on a bus that this test makes from loopback TCP."""
import json
import os
import pty
import selectors
import signal
import socket
import subprocess
import termios
import threading
import time
import tty
import unittest

from program import FAST, LCCSPEC, ProgramTest, findings, verdicts

FIRST, SECOND = "05.01.01.01.22.63", "05.01.01.01.33.01"
QUICK = "ft/enquiry/answers"
SLOW = "id: slow\ntitle: T\nsteps: [send: {frame: Control, code: 0x123}, wait: 100s]\n"
MARK = b":X10123"


class Bus(threading.Thread):
    """Relays lines between the nodes and whoever connects. `passes` may drop a node's line."""

    def __init__(self, commands, passes=lambda line: True):
        super().__init__(daemon=True)
        self.passes, self.marked, self.ending = passes, threading.Event(), False
        self.server = socket.create_server(("127.0.0.1", 0))
        self.link = f"tcp:127.0.0.1:{self.server.getsockname()[1]}"
        self.ends, self.nodes, self.node_ends = {}, [], []
        for command in commands:
            ours, theirs = socket.socketpair()
            self.nodes.append(subprocess.Popen(command, stdin=theirs, stdout=theirs))
            theirs.close()
            self.ends[ours] = b""
            self.node_ends.append(ours)
        self.start()

    def relay(self, source, data):
        *lines, self.ends[source] = (self.ends[source] + data).split(b"\n")
        for line in lines:
            if line.startswith(MARK):
                self.marked.set()
            if source not in self.node_ends or self.passes(line):
                for end in set(self.ends) - {source}:
                    try:
                        end.sendall(line + b"\n")
                    except OSError:
                        pass

    def run(self):
        with selectors.DefaultSelector() as selector:
            for end in [self.server, *self.ends]:
                selector.register(end, selectors.EVENT_READ)
            while not self.ending:
                for key, _ in selector.select(0.05):
                    if key.fileobj is self.server:
                        client = self.server.accept()[0]
                        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                        self.ends[client] = b""
                        selector.register(client, selectors.EVENT_READ)
                        continue
                    try:
                        data = key.fileobj.recv(65536)
                    except OSError:
                        data = b""
                    if data:
                        self.relay(key.fileobj, data)
                    else:
                        selector.unregister(key.fileobj)
                        del self.ends[key.fileobj]
                        key.fileobj.close()

    def close(self):
        self.ending = True
        self.join()
        for end in [self.server, *self.ends]:
            end.close()
        for node in self.nodes:
            node.terminate()
            node.wait()


def node(node_id):
    return [FAST, "node", "--node", node_id]


class Bench(ProgramTest):
    def bus(self, *commands, **options):
        bus = Bus(commands, **options)
        self.addCleanup(bus.close)
        return bus

    def test_other_nodes_need_a_flag_or_a_yes(self):
        arguments = ["run", QUICK, "--dut", self.bus(node(FIRST), node(SECOND)).link]
        self.assertIn("--node", self.lccspec(*arguments, status=2).stderr)
        arguments += ["--node", FIRST]
        self.assertIn(SECOND, self.lccspec(*arguments, status=2).stderr)
        self.assertIn(SECOND, "".join(self.result(*arguments, "--shared-bus")["notes"]))
        keyboard, terminal = pty.openpty()
        os.write(keyboard, b"y\n")
        self.assertIn("Go on?", self.lccspec(*arguments, stdin=terminal).stderr)
        os.close(keyboard)
        os.close(terminal)

    def test_a_reply_that_is_lost_once_blames_no_one(self):
        replies = []

        def passes(line):
            replies.extend([line] if line.startswith(b":X19068") else [])
            return replies != [line]

        name = self.write("a.yaml", "id: a\ntitle: T\ncovers: MN-3.5.1-a\n"
                                    "steps: [send: {frame: Message, mti: 0x048}, expect: OIR]")
        result = self.result("run", name, "--dut", self.bus(node(FIRST), passes=passes).link)
        # On a busy host a stall may explain it too, and that is a warning.
        remarks = result["notes"] + [finding["message"] for finding in findings(result, "warn")]
        self.assertRegex("".join(remarks), "lost frames explain|did not recur")

    def test_a_broken_silence_is_traced_to_its_scenario(self):
        silent = ["ft/enquiry/ignores-other-ids", "mn/format/ignores-reserved-formats"]
        # This node takes a reserved frame format for a Protocol Support Inquiry.
        bus = self.bus(node(FIRST))
        relay = bus.relay
        bus.relay = lambda source, data: relay(source, data.replace(b":X1E828", b":X19828"))
        result = self.result("run", *silent, "--dut", bus.link, status=1)
        self.assertEqual([verdicts(result)[name] for name in silent], ["pass", "fail"])

    def test_a_faulty_node_that_joins_later_is_not_blamed_on_the_device(self):
        bus = self.bus(node(FIRST))
        faulty = b":X10701321N050101013301;\n:X19170321N05;\n:X195B4654N0102030405060708;\n"
        relay = bus.relay

        def join_at_mark(source, data):
            relay(source, data)
            if MARK in data:
                relay(bus.node_ends[0], faulty)

        bus.relay = join_at_mark
        name = self.write("a.yaml", "id: a\ntitle: T\nsteps:\n"
                                    "- send: {frame: Control, code: 0x123}\n"
                                    "- expect: {frame: AMD, from: 0x321, within: 5s}\n"
                                    "- forbid: {frame: EventReport, even-unasked: true}")
        self.assertEqual(verdicts(self.result("run", name, "--dut", bus.link))["a"], "pass")

    def stop_midway(self, stop):
        bus = self.bus(node(FIRST))
        profile = self.write("p.yaml", "boot-time: 1s")
        run = subprocess.Popen([LCCSPEC, "run", QUICK, self.write("slow.yaml", SLOW), "--dut",
                                bus.link, "--profile", profile, "--json", "r.json"],
                               cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        self.assertTrue(bus.marked.wait(100))
        stop(bus, run)
        stderr = run.communicate(timeout=60)[1].decode()
        result = json.loads((self.folder / "r.json").read_text())
        self.assertEqual((run.returncode, result["complete"]), (3, False), stderr)
        self.assertEqual(verdicts(result)["slow"], "inconclusive")
        self.assertIn(verdicts(result)[QUICK], ["pass", "warn"])
        return stderr

    def test_an_interrupt_still_writes_the_report(self):
        stderr = self.stop_midway(lambda _, run: run.send_signal(signal.SIGINT))
        self.assertIn("interrupted", stderr)

    def test_a_lost_link_still_writes_the_report(self):
        self.assertIn("link was lost", self.stop_midway(lambda bus, _: bus.close()))

    def test_boot_time_is_allowed_at_the_start_too(self):
        # The board restarts when its port is opened, and hears nothing until it is up.
        board, port = pty.openpty()
        self.addCleanup(os.close, board)
        self.addCleanup(os.close, port)
        tty.setraw(port)
        command = [LCCSPEC, "run", QUICK, "--profile", self.write("p.yaml", "boot-time: 60s"),
                   "--dut", "serial:" + os.ttyname(port)]
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.DEVNULL, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as run:
            os.read(board, 1)
            time.sleep(2.5)
            termios.tcflush(board, termios.TCIFLUSH)
            with subprocess.Popen(node(FIRST), stdin=board, stdout=board) as device:
                output = run.communicate()[0]
                device.terminate()
        self.assertEqual(run.returncode, 0, output)

    def test_a_spawned_device_that_drops_its_connection_is_taken_back(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        login = "ft/reserve/logs-in-at-power-up"
        for ours, theirs in [("listen:", "tcp:127.0.0.1:"), ("tcp:127.0.0.1:", "listen:")]:
            result = self.result("run", login, "--dut", f"{ours}{port}",
                                 "--reset", f"spawn:{FAST} node --link {theirs}{port}")
            self.assertIn(verdicts(result)[login], ["pass", "warn"])


unittest.main()
