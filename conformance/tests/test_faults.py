"""The selector of the requirement that each faulty node breaks fails it. SHARD=K/N picks some."""
import os
import unittest

import trial

SHARD, SHARDS = map(int, os.environ.get("SHARD", "1/1").split("/"))


class Faults(unittest.TestCase):
    def test_each_is_caught(self):
        for fault in trial.faults()[SHARD - 1::SHARDS]:
            with self.subTest(fault["name"]):
                outcome = trial.run_fault(fault, quick=True)
                self.assertTrue(outcome.caught(fault["breaks"]),
                                f"{outcome.command}: {outcome.describe()}")


if __name__ == "__main__":
    unittest.main()
