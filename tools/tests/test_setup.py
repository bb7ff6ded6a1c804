"""How ./dev installs packages, with stand-ins for apt and dpkg."""
import os
import subprocess
import unittest

from program import SOURCE, ProgramTest

STAND_INS = {
    "sudo": 'exec "$@"',
    "dpkg-query": "cat installed",
    "apt-get": """
        echo "chatter of apt"
        [[ " $* " == *" install "* ]] || exit 0
        [[ " $* " != *" $ABSENT "* ]] || { echo "E: no candidate for $ABSENT" && exit 100; }
        printf 'installed %s\\n' "$@" >>installed""",
}


class Setup(ProgramTest):
    def install(self, absent):
        for name, script in STAND_INS.items():
            (self.folder / self.write(f"bin/{name}", f"#!/bin/bash\n{script}\n")).chmod(0o755)
        return subprocess.run(
            ["bash", "-euo", "pipefail", "-c", 'source "$0"; need_test_packages',
             SOURCE / "tools/setup.sh"], cwd=self.folder, capture_output=True, text=True,
            env={**os.environ, "PATH": f"{self.folder}/bin:{os.environ['PATH']}", "ABSENT": absent})

    def test_apt_is_quiet_and_is_asked_only_once(self):
        done = self.install(absent="nothing")
        self.assertEqual((done.returncode, done.stdout), (0, ""))
        self.assertRegex(done.stderr, r"\A(dev: installing .*\n)+\Z")
        self.assertEqual(self.install(absent="nothing").stderr, "")

    def test_an_optional_package_stops_neither_the_tests_nor_the_other_packages(self):
        done = self.install(absent="chromium")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("going on without chromium;", done.stderr)
        self.assertIn("installed sigrok-cli\n", (self.folder / "installed").read_text())

    def test_a_needed_package_stops_them_with_apts_reason(self):
        done = self.install(absent="libcunit1-dev")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("E: no candidate for libcunit1-dev", done.stderr)


if __name__ == "__main__":
    unittest.main()
