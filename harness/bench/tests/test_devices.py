"""A silent, crashing or babbling device gets a clear message and never a pass."""
import os
import sys
import unittest

from program import FAST, ProgramTest, faulty, findings, verdicts

SILENT = "import sys\nfor line in sys.stdin: print('idle never', flush=True)\n"
ECHO = ("import sys\nfor line in sys.stdin:\n"
        "    print((line if line[0] == ':' else '') + 'idle never', flush=True)\n")


class Devices(ProgramTest):
    def no_judgement(self, dut, cause, *options):
        profile = self.write("p.yaml", "boot-time: 300ms")
        result = self.result("run", "--dut", dut, "--profile", profile, *options, status=3)
        self.assertIn(cause, self.done.stderr)
        self.assertFalse(result["complete"])
        return result

    def script(self, text):
        return f"lockstep:{sys.executable} {self.write('device.py', text)}"

    def test_a_silent_device(self):
        result = self.no_judgement(self.script(SILENT), "is silent")
        self.assertEqual(findings(result, "pass"), [])

    def test_a_link_that_echoes(self):
        self.no_judgement(self.script(ECHO), "echo")

    def test_a_device_that_is_not_there(self):
        self.no_judgement("exec:./nothing-here", "nothing-here")
        self.no_judgement("listen:0", "nothing connected")
        self.no_judgement("reference", "does not answer", "--node", "05.01.01.01.22.63")

    def test_a_device_that_exits_at_once(self):
        self.no_judgement("exec:sh -c 'echo no licence >&2; exit 7'", "status 7")

    def test_a_babbling_device_is_stopped(self):
        self.no_judgement("exec:yes garbage", "is silent")
        done = self.lccspec("run", "--dut", "exec:sh -c 'echo $$ >pid; exec yes \":X19970123N;\"'",
                            status=3, program=FAST)
        self.assertIn("babbles", done.stderr)
        with self.assertRaises(ProcessLookupError):
            os.kill(int((self.folder / "pid").read_text()), 0)

    def test_a_device_that_dies_whatever_it_is_sent_is_not_failed(self):
        command = f"sh -c 'stdbuf -oL head -n 1500 | {FAST} node --lockstep'"
        self.no_judgement("lockstep:" + command, "keeps dying")

    def test_a_device_that_one_scenario_kills_fails_it_and_the_run_goes_on(self):
        result = self.result("run", "ft/format/ignores-standard-frames", "mn/verify/answers",
                             "--dut", faulty("--fault", "standard-crashes"), status=1)
        self.assertEqual(verdicts(result)["FT-4-b"], "fail")
        self.assertEqual(verdicts(result)["mn/verify/answers"], "pass")


unittest.main()
