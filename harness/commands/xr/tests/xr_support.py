"""Runs `lccspec xr`."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["LCCSPEC_SOURCE_DIR"])
EXAMPLES = sorted((SOURCE / "conformance/xr").glob("*.yaml"))


def xr(*arguments, text=None):
    return subprocess.run([os.environ["LCCSPEC"], "xr", *map(str, arguments)], input=text,
                          capture_output=True, text=True, timeout=120)


def frames_of(log):
    return [line.split()[2] for line in log.splitlines()]


def sending(frames, settings=""):
    """An example in which one node sends each frame in a round of its own."""
    rounds = "".join(f"- send: {{a: '{frame}'}}\n" for frame in frames)
    return f"{settings}\nnodes: {{a: {{}}, b: {{}}}}\nrounds:\n{rounds}"


class FolderTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
