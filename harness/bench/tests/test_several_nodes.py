"""A device with several nodes is judged in one run, and each finding names its node."""
import socket
import sys
import unittest
from pathlib import Path

from program import FAST, ProgramTest, faulty, findings, verdicts

STATION, TRAIN = "02.01.0D.4C.43.03", "06.01.00.00.C0.03"
FIRST, SECOND = "05.01.01.01.22.63", "05.01.01.01.22.64"
TWO_NODES = Path(__file__).resolve().with_name("two_nodes.py")
LOGIN = "ft/reserve/logs-in-at-power-up"


def nodes_with(result, verdict, requirement):
    return {finding.get("node") for finding in findings(result, verdict)
            if finding.get("requirement") == requirement and finding["source"] == "scenario"}


class SeveralNodes(ProgramTest):
    def changed(self, old, new):
        """The link to two_nodes.py with one change."""
        text = TWO_NODES.read_text().replace("__file__", repr(str(TWO_NODES)))
        self.assertIn(old, text)
        return f"lockstep:{sys.executable} {self.write('changed.py', text.replace(old, new))}"

    def listening(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        return ["--dut", f"listen:{port}", "--reset", f"spawn:{sys.executable} {TWO_NODES} {port}"]

    def test_a_device_may_reserve_every_alias_under_its_own_id(self):
        result = self.result("run", "--dut", f"lockstep:{sys.executable} {TWO_NODES}", program=FAST)
        self.assertEqual(result["verdict"], "pass")
        self.assertEqual(result["node_id"], f"{TRAIN}, {STATION}")
        for requirement in ("FT-6.2.1-e", "FT-6.2.5-b", "MN-3.4.3-a"):
            self.assertEqual(nodes_with(result, "pass", requirement), {STATION, TRAIN})

    def test_a_bus_needs_the_word_of_the_user_or_the_profile(self):
        arguments = ["run", LOGIN, "ft/reserve/restarts-at-power-up", *self.listening()]
        self.assertIn("--one-device", self.lccspec(*arguments, status=2).stderr)
        profile = self.write("p.yaml", "one-device: true")
        result = self.result(*arguments, "--profile", profile)
        self.assertEqual(result["node_id"], f"{STATION}, {TRAIN}")
        self.assertEqual(nodes_with(result, "pass", "FT-6.2.1-e"), {STATION, TRAIN})
        self.lccspec(*arguments, "--one-device", "--shared-bus", status=2)

    def test_each_node_passes_on_a_shared_bus(self):
        for node in (STATION, TRAIN):
            result = self.result("run", LOGIN, *self.listening(), "--node", node, "--shared-bus")
            self.assertIn(verdicts(result)[LOGIN], ["pass", "warn"])

    def test_a_finding_names_its_node(self):
        deaf = self.changed("nodes = [second.Node()]",
                            "own.Node.reject = lambda *_: None\nnodes = [second.Node()]")
        result = self.result("run", "mn/reject/unknown-addressed", "--dut", deaf,
                             "--html", "r.html", status=1, program=FAST)
        self.assertEqual({finding["node"] for finding in findings(result, "fail")}, {STATION})
        self.assertRegex(self.done.stdout, f"Node: +{STATION}")
        self.assertIn(f"<dt>Node</dt><dd>{STATION}", (self.folder / "r.html").read_text())

    def test_a_failure_of_both_names_both(self):
        self.lccspec("run", "mn/reject/unknown-addressed", "--html", "r.html", "--dut",
                     faulty("--legal", "nodes=2", "--fault", "oir-fields-swapped"), status=1)
        self.assertRegex((self.folder / "r.html").read_text(),
                         f"(?s)Node</dt><dd>{FIRST}.*Also on</dt><dd>{SECOND}")

    def test_a_short_wait_under_the_other_id_is_found(self):
        hasty = self.changed("nodes = [second.Node()]",
                             "nodes = [second.Node()]\nsecond.RESERVATION_WAIT_US = 150_000")
        result = self.result("run", "ft/collision/gives-up-alias", "--dut", hasty, status=1)
        self.assertEqual({(finding["requirement"], finding["node"])
                          for finding in findings(result, "fail")}, {("FT-6.2.1-c", TRAIN)})

    def test_an_id_that_no_node_has_may_not_be_spelled(self):
        alone = self.changed("if len(nodes) == 1 and", "if False and")
        result = self.result("run", "mn/verify/answers", "--dut", alone, status=1)
        self.assertEqual(verdicts(result)["FT-6.2.1-b"], "fail")

    def test_claims_are_each_nodes_own(self):
        claiming = self.changed("nodes = [second.Node()]", "\n".join([
            "plain = own.Node.send_message",
            "own.Node.send_message = lambda self, mti, data: plain(",
            "    self, mti, data[:2] + b'\\x40' if mti == own.SUPPORT_REPLY else data)",
            "nodes = [second.Node()]"]))
        scenario = self.write("s.yaml",
                              "{id: s, title: T, covers: [DG-6.1-a], steps: [fail: Played.]}")
        result = self.result("run", scenario, "--dut", claiming, status=1)
        self.assertEqual(nodes_with(result, "fail", "DG-6.1-a"), {STATION})
        self.assertEqual(nodes_with(result, "not-applicable", "DG-6.1-a"), {TRAIN})

    def test_an_action_goes_to_the_node_that_is_tested(self):
        arguments = ["run", "ft/release/sends-amr", "--dut", faulty("--legal", "nodes=2")]
        self.assertEqual(nodes_with(self.result(*arguments), "pass", "FT-6.2.4-a"), {FIRST, SECOND})
        profile = self.write("p.yaml", "actions: {release: 'false'}")
        result = self.result(*arguments, "--profile", profile, status=3)
        self.assertEqual(nodes_with(result, "not-tested", "FT-6.2.4-a"), {SECOND})

    def test_a_node_that_is_named_is_tested_alone(self):
        result = self.result("run", "mn/verify/answers", "--dut", faulty("--legal", "nodes=2"),
                             "--node", SECOND)
        self.assertEqual(result["node_id"], SECOND)
        self.assertIn(f"only the monitor judged: {FIRST}", "\n".join(result["notes"]))


unittest.main()
