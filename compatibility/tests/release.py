"""The base of the tests that hold today's build to the release that $RELEASE names."""
import gzip
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import yaml

import tools_needed
from workspace import HERE, Workspace, stored_folder

COMMIT = os.environ["RELEASE"]
PROGRAM = Path(os.environ["LCCSPEC_FAST"])


def load_yaml(path):
    return yaml.load(path.read_text(encoding="utf-8"), Loader=yaml.CSafeLoader)


class ReleaseTest(unittest.TestCase):
    """The files that the released program wrote are in the workspace's `stored/`."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.space = Workspace(folder.name, COMMIT, PROGRAM)
        stored = stored_folder(COMMIT)
        cls.facts = json.loads((stored / "facts.json").read_text())
        for packed in stored.rglob("*.gz"):
            path = cls.space.folder / "stored" / packed.relative_to(stored).with_suffix("")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(gzip.decompress(packed.read_bytes()))

    def install(self):
        """Installs today's build, and returns the prefix."""
        prefix = self.space.folder / "prefix"
        self.space.run(["cmake", "--install", PROGRAM.parent, "--prefix", prefix])
        return prefix

    def assert_none_lost(self, released, today):
        self.assertTrue(released)
        self.assertEqual(sorted(set(released) - set(today)), [])


def main(*tools):
    tools_needed.require("git", "tar", *tools)
    if subprocess.run(["git", "cat-file", "-e", COMMIT], cwd=HERE).returncode != 0:
        tools_needed.skip(f"this checkout's history lacks the released commit {COMMIT}")
    unittest.main()
