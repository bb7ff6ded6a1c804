"""Recordings of other stacks get the results in their folder's index.tsv."""
import csv
import json
import os
import pathlib
import subprocess
import sys
import unittest

FOLDER = os.environ["LCCSPEC_CAPTURES"]


def check(path, *options):
    done = subprocess.run([os.environ["LCCSPEC_FAST"], "check", path, *options, "--json", "-"],
                          capture_output=True, timeout=60)
    return done.returncode, json.loads(done.stdout)


class Captures(unittest.TestCase):
    def test_each_gets_its_result(self):
        with open(pathlib.Path(FOLDER, "index.tsv"), newline="") as index:
            rows = list(csv.DictReader(index, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertTrue(rows)
        for row in rows:
            with self.subTest(row["file"]):
                status, result = check(pathlib.Path(FOLDER, row["file"]), "--node", row["node_id"],
                                       "--tester", "T")
                flagged = [entry for entry in result["requirements"]
                           if entry["verdict"] in ("warn", "fail")]
                allowed = {"clean": ("pass", "warn"), "flag": ("warn", "fail"), "fail": ("fail",)}
                self.assertIn(result["verdict"], allowed[row["expect"]], flagged)
                self.assertEqual(status, 1 if result["verdict"] == "fail" else 0)


if __name__ == "__main__":
    if not FOLDER:
        print("skipped: configure with -DLCCSPEC_CAPTURES=FOLDER")
        sys.exit(77)
    unittest.main()
