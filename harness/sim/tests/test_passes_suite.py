import os
import shlex
import subprocess
import tempfile
import unittest

from suite_run import passed_requirements

PROFILE = f"{os.environ['LCCSPEC_SOURCE_DIR']}/conformance/profiles/reference.yaml"
SIMPLE, SPARES, SAVED = {"MN-4.1.2-a"}, {"FT-6.2.5-c", "FT-6.2.5-d"}, {"FT-6.3-e"}


def through_lockstep(*options):
    command = shlex.join([os.environ["LCCSPEC_FAST"], "node", "--lockstep", *options])
    return passed_requirements(f"lockstep:{command}", "--profile", PROFILE, program="LCCSPEC_FAST")


class PassesSuite(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.on_frames = passed_requirements("reference")

    def test_on_the_bit_level_bus(self):
        self.assertIn("FT-6.2.5-b", self.on_frames)
        self.assertEqual(passed_requirements("reference:bits"), self.on_frames)

    def test_beside_xr_transactions(self):
        # On a shared bus nothing shows that a standard frame is not the node's.
        self.assertEqual(passed_requirements("reference:bits,xr"), self.on_frames - {"FT-4-a"})

    def test_through_lockstep(self):
        self.assertEqual(through_lockstep(), self.on_frames)

    def test_each_configuration_adds_what_it_is_for(self):
        for option, added in (("simple", SIMPLE), ("spares", SPARES), ("saved", SAVED),
                              ("nodes=3", set())):
            with self.subTest(option):
                self.assertEqual(passed_requirements(f"reference:{option}"), self.on_frames | added)

    def test_the_nodes_whose_size_is_measured(self):
        tiny, small = passed_requirements("reference:tiny"), passed_requirements("reference:small")
        self.assertLessEqual({"FT-6.2.1-c", "FT-6.2.5-b", "MN-3.4.2-a", "MN-3.5.1-a"}, tiny)
        self.assertLessEqual({"FT-6.2.5-b", "DG-7.3.1-c", "SN-6.1-a", "EV-6.4-a"}, small)

    def test_a_virtual_node(self):
        passed = passed_requirements("reference:nodes=2", "--node", "02.01.0D.4C.43.02")
        self.assertLessEqual({"FT-6.2.5-b", "MN-3.6-b", "DG-6.1-a"}, passed)

    def test_the_configurations_together_through_lockstep(self):
        with tempfile.TemporaryDirectory() as folder:
            passed = through_lockstep("--nodes", "2", "--spares", "1", "--state", f"{folder}/state")
        self.assertEqual((self.on_frames | SPARES) - passed, set())

    def test_a_real_time_node_under_lockstep_is_not_blamed_for_its_timing(self):
        program = os.environ["LCCSPEC_FAST"]
        done = subprocess.run([program, "run", "--dut", f"lockstep:{shlex.quote(program)} node"],
                              env={**os.environ, "LCCSPEC_LOCKSTEP_TIMEOUT": "0.5"},
                              capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, 3, done.stdout)
        self.assertIn("needs exec:", done.stderr)

    def test_as_a_simple_minimal_node_whose_id_folds_to_zero(self):
        self.assertIn("FT-6.2.5-b", passed_requirements("reference:simple,minimal,id=050101010141"))


if __name__ == "__main__":
    unittest.main()
