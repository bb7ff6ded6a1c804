"""The suite passes on the AVR example's own binary, in an emulator, through its UART."""
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

import tools_needed
from suite_run import passed_requirements

MAKEFILE = pathlib.Path(os.environ["LCCSPEC_SOURCE_DIR"], "examples/avr-node/Makefile")
VERIFIED = ":X191706EAN02010D4C4303;"


class AvrNode(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        subprocess.run(["make", "-s", "-f", MAKEFILE, "node.hex", "emulator"], cwd=scratch.name,
                       check=True)
        cls.folder = scratch.name
        cls.command = [f"{scratch.name}/emulator", f"{scratch.name}/node.elf"]

    def test_it_passes_frame_transfer_and_message_network(self):
        passed = passed_requirements("lockstep:" + " ".join(self.command), "FT", "MN",
                                     program="LCCSPEC_FAST")
        self.assertLessEqual({"FT-6.2.1-c", "FT-6.2.5-b", "MN-3.4.2-a", "MN-3.5.1-a", "MN-3.7-a"},
                             passed)

    def test_text_that_is_no_frame_is_skipped(self):
        broken = [":X19490AAAN0;", ":X119490AAAN;", ":X19490AAA;", ":X19490AAANZZ;", ":Y19490AAAN;",
                  ":X19490AAAN" + "00" * 9 + ";", ":X19490AAAR;", ":X1949"]
        script = ["tick 300000", *broken, "tick 400000", ":X19490aaaN;", "tick 500000", ""]
        done = subprocess.run(self.command, input="\n".join(script), capture_output=True, text=True,
                              check=True)
        self.assertEqual(done.stdout.count(VERIFIED), 1)
        self.assertEqual(done.stdout.splitlines()[-2], VERIFIED)

    def test_another_node_id_builds_again(self):
        def compiles(*settings):
            with_stand_in = ["make", "-f", MAKEFILE, "node.elf", "AVR_CC=true", *settings]
            return "-DNODE_ID" in subprocess.check_output(with_stand_in, cwd=folder, text=True)

        with tempfile.TemporaryDirectory() as scratch:
            folder = shutil.copytree(self.folder, f"{scratch}/copy")
            self.assertFalse(compiles())
            self.assertTrue(compiles("NODE_ID=0x02010D4C4304"))


if __name__ == "__main__":
    tools_needed.require("make", "avr-gcc")
    if subprocess.run(["cc", "-fsyntax-only", "-include", "simavr/sim_elf.h", "-xc", os.devnull],
                      capture_output=True).returncode != 0:
        tools_needed.skip("not installed: libsimavr-dev")
    unittest.main()
