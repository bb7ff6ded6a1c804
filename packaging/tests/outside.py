"""A test case that works in a folder of its own, outside the checkout."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import tools_needed

SOURCE = Path(os.environ["LCCSPEC_SOURCE_DIR"])


def run(*command, cwd=None, status=0, **variables):
    environment = {**os.environ, **{name: str(value) for name, value in variables.items()}}
    done = subprocess.run([str(word) for word in command], cwd=cwd, env=environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=550)
    if done.returncode != status:
        raise AssertionError(f"{command} exited with {done.returncode}:\n{done.stdout}")
    return done.stdout


def main(*tools):
    tools_needed.require(*tools)
    unittest.main()


class OutsideTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="lccspec-")
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)

    def publish_source(self):
        """Returns the URL of a git repository with the tree as it is now, committed or not."""
        repository = self.folder / "repository"
        shutil.copytree(SOURCE, repository, ignore=lambda folder, names: [
            name for name in names if name == ".git" or
            Path(folder) == SOURCE and name.startswith("build")])
        run("git", "init", "-q", "-b", "main", cwd=repository)
        run("git", "add", ".", cwd=repository)
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid",
            "-c", "commit.gpgsign=false", "commit", "-qm", "Publish", cwd=repository)
        return repository.as_uri()
