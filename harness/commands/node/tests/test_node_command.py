import os
import pathlib
import re
import socket
import subprocess
import tempfile
import time
import unittest

LOGIN = ["17020", "1610D", "154C4", "14301", "10700", "10701", "19100"]


class NodeCommand(unittest.TestCase):
    def start(self, *arguments):
        node = subprocess.Popen([os.environ["LCCSPEC"], "node", *arguments], text=True,
                                stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                stderr=subprocess.PIPE)
        self.addCleanup(node.__exit__, None, None, None)
        self.addCleanup(node.kill)
        return node

    def read_headers(self, stream, count):
        return [stream.readline()[2:7] for _ in range(count)]

    def test_it_logs_in_answers_and_ends_with_its_input(self):
        started = time.monotonic()
        node = self.start("--minimal", "--simple", "--node", "05.01.01.01.22.63")
        self.assertEqual(self.read_headers(node.stdout, 7),
                         ["17050", "16101", "15012", "14263", "10700", "10701", "19101"])
        self.assertGreater(time.monotonic() - started, 0.22)
        print(":X19490AAAN;", file=node.stdin, flush=True)
        self.assertRegex(node.stdout.readline(), "^:X19171...N050101012263;$")
        self.assertEqual(node.communicate(timeout=60), ("", ""))
        self.assertEqual(node.returncode, 0)

    def test_sigterm_ends_it_cleanly(self):
        for mode in ([], ["--lockstep"]):
            node = self.start(*mode)
            print("tick 0", file=node.stdin, flush=True)
            self.assertEqual(self.read_headers(node.stdout, 1), LOGIN[:1])
            node.terminate()
            self.assertEqual(node.wait(timeout=60), 0)

    def test_it_logs_in_again_when_its_link_comes_back(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.settimeout(60)
            self.start("--minimal", "--link", f"tcp:127.0.0.1:{server.getsockname()[1]}")
            for _ in range(2):
                connection, _ = server.accept()
                connection.settimeout(60)
                with connection, connection.makefile() as stream:
                    self.assertEqual(self.read_headers(stream, 7), LOGIN)

    def converse(self, lines, *arguments):
        node = self.start("--lockstep", "--minimal", *arguments)
        return node.communicate("".join(f"{line}\n" for line in lines), timeout=60)

    def state_file(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return pathlib.Path(folder.name) / "state"

    def test_it_reserves_an_alias_for_each_node_and_spare(self):
        output, _ = self.converse(["tick 0", "tick 200000"], "--nodes", "3", "--spares", "2")
        self.assertEqual(len(set(re.findall(":X10700(...)", output))), 5)
        self.assertEqual(sorted(re.findall(":X10701...N02010D4C43(..)", output)),
                         ["01", "02", "03"])

    def test_it_resumes_its_own_saved_state_only(self):
        def alias(lines, *arguments):
            output, _ = self.converse(["tick 0", *lines, "tick 200000"], *arguments)
            return re.search(":X10701(...)", output)[1]

        state, other = ["--state", self.state_file()], ["--node", "05.01.01.01.22.63"]
        first = alias([], *state)
        second = alias([f":X10700{first}N;"], *state)
        self.assertNotEqual(second, first)
        self.assertEqual(alias([], *state), second)
        self.assertEqual(alias([], *state, *other), alias([], *other))

    def test_a_file_that_is_no_state_is_left_alone(self):
        state = self.state_file()
        for content in (b"notes\n", b"\0\xff", b"02010D4C4301 02010D4C4301\nmore"):
            state.write_bytes(content)
            output, errors = self.converse(["tick 0", "tick 200000"], "--state", state)
            self.assertIn("not a state file", errors)
            self.assertEqual((output, state.read_bytes()), ("", content))

    def test_failures_have_a_cause_and_a_status(self):
        for arguments, status, cause in ((["can:can0"], 2, "goes after --link"),
                                         (["--lockstep", "--link", "stdio"], 2, "not both"),
                                         (["--node", "5"], 2, "not a Node ID"),
                                         (["--nodes", "0"], 2, "1 to 255"),
                                         (["--nodes", "2", "--node", "F" * 12], 2, "go past"),
                                         (["--spares", "256"], 2, "0 to 255"),
                                         (["--state", "."], 2, "directory"),
                                         (["--fast"], 2, "--fast"),
                                         (["--link", "pigeon:"], 2, "unknown link"),
                                         (["--link", "exec:false"], 3, "status 1")):
            node = self.start(*arguments)
            self.assertIn(cause, node.communicate(timeout=60)[1])
            self.assertEqual(node.returncode, status)


if __name__ == "__main__":
    unittest.main()
