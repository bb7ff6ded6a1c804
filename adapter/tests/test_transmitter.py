"""A busy transmitter shows faults of a driver that an instant one hides."""
import json
import os
import subprocess
import unittest


def run(arguments, *selectors):
    done = subprocess.run([os.environ["LCCSPEC_FAST"], "run", *selectors, "--json", "-", "--dut",
                           f"lockstep:{os.environ['BUSY_NODE']} {arguments}"],
                          stdin=subprocess.DEVNULL, capture_output=True, check=False)
    verdicts = {each["id"]: each["verdict"] for each in json.loads(done.stdout)["requirements"]}
    return done.returncode, verdicts


class Transmitter(unittest.TestCase):
    def test_a_sound_driver_passes(self):
        status, verdicts = run("sound")
        self.assertEqual((status, verdicts["FT-6.2.1-c"]), (0, "pass"))

    def test_faulty_drivers_fail_only_when_it_is_busy(self):
        for driver, rule in (("hasty", "FT-6.2.1-c"), ("losing", "MN-3.5.1-a")):
            with self.subTest(driver):
                self.assertEqual(run(driver, rule)[1][rule], "fail")
                self.assertEqual(run(f"{driver} instant", rule)[1][rule], "pass")

    def test_frames_leave_at_once_until_it_is_turned_on(self):
        lines = "tick 0\nsent\ntransmitter on\ntick 200000\nsent\n"
        done = subprocess.run([os.environ["BUSY_NODE"]], input=lines, capture_output=True,
                              text=True, check=True)
        self.assertEqual([line[:4] for line in done.stdout.splitlines()],
                         [":X17", ":X16", ":X15", ":X14", "idle", "idle", "idle",
                          ":X10", "idle", ":X10", "idle"])


if __name__ == "__main__":
    unittest.main()
