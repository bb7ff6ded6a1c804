"""The gateway scenarios catch each faulty gateway and accept each legal one."""
import unittest

from gateway_run import Run, levels, load

LEVELS = levels()
FAULTS = load("gateway-faults.yaml")["faults"]
BAD = ("fail", "warn", "inconclusive")


class Faults(unittest.TestCase):
    def test_every_requirement_has_one(self):
        self.assertLessEqual(set(LEVELS), {fault["breaks"] for fault in FAULTS})

    def test_each_is_caught(self):
        for fault in FAULTS:
            with self.subTest(fault["name"]):
                broken = fault["breaks"]
                run = Run("ALTERED", broken if broken in LEVELS else "gw",
                          "--dut", "altered:" + fault["name"])
                expected = "warn" if LEVELS.get(broken) == "advice" else "fail"
                self.assertEqual(run.verdicts.get(broken), expected, run.output)

    def test_a_device_that_forwards_nothing_is_no_device(self):
        run = Run("ALTERED", "gw", "--dut", "altered:dead")
        self.assertEqual((run.status, run.having("pass", "fail") & set(LEVELS)),
                         (3, set()), run.output)


class Legal(unittest.TestCase):
    def assert_passes(self, run, expected):
        self.assertEqual((run.status, run.having(*BAD)), (0, set()), run.output)
        self.assertEqual(run.having("pass") & set(LEVELS), expected, run.output)

    def test_filters_and_pools(self):
        for options in ("filter-events", "filter-simple", "proxies=1", "proxies=40",
                        "proxies=2,filter-events,filter-simple"):
            with self.subTest(options):
                self.assert_passes(Run("LCCSPEC", "gw", "--dut", "reference-gateway:" + options),
                                   set(LEVELS))

    def test_other_ways_to_work(self):
        for name in ("no-enquiry-at-start", "acknowledges-datagrams"):
            with self.subTest(name):
                self.assert_passes(Run("ALTERED", "gw", "--dut", "altered:" + name), set(LEVELS))

    def test_a_plain_bridge(self):
        run = Run("ALTERED", "--dut", "altered:bridge")
        of_proxies = {"GW-3-b", "GW-4-a", "GW-4-b", "GW-4-c", "GW-4-d", "GW-4-f", "GW-5-a",
                      "GW-5-b"}
        self.assert_passes(run, set(LEVELS) - of_proxies)
        self.assertLessEqual(of_proxies | {"FT-6.2.1-c"}, run.having("not-applicable"))
        self.assertLessEqual(run.having("pass"), set(LEVELS))

    def test_the_gateway_is_a_node_too(self):
        run = Run("LCCSPEC_FAST", "--dut", "reference-gateway")
        self.assert_passes(run, set(LEVELS))
        self.assertLessEqual({"FT-6.2.1-c", "FT-6.2.5-d", "MN-3.4.3-a"}, run.having("pass"))

    def test_a_report_is_of_the_node_or_of_the_gateway(self):
        node = Run("LCCSPEC_FAST")
        self.assertEqual({node.verdicts[name] for name in LEVELS}, {"not-applicable"})
        for selectors in (["GW"], ["FT-6.2.3", "GW"]):
            gateway = Run("LCCSPEC_FAST", *selectors)
            self.assertEqual({gateway.verdicts[name] for name in LEVELS if name.startswith("GW-")},
                             {"pass"})

    def test_bad_links(self):
        for arguments, cause in ((["--dut", "reference", "--dut-b", "exec:cat"], "virtual time"),
                                 (["--dut", "reference-gateway:proxies=0"], "proxies=N")):
            run = Run("LCCSPEC", *arguments)
            self.assertEqual(run.status, 2)
            self.assertIn(cause, run.output)


if __name__ == "__main__":
    unittest.main()
