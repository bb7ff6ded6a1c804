"""A sample of tools/bench/adapters.sh, and what the bench finds out about each kind of link."""
import re
import tempfile
import unittest
from pathlib import Path

import adapters
import trial

# Dealt out to the models in turn.
FAULTS = """
    standard-spoils-reservation top-bit-clear=cid reserving-needs-top-bit sent-padded=amd
    control-code-hangs=0xFFF waits=100 reserving-ignores=cid own-ame-ignored short-ame-is-empty
    sent-with-wrong-id=amr no-defence-after-collision collision-ignores=amr
    reserved-alias-survives=message duplicate-skips-id-byte=5 sent-empty=0x100 oir-mti-mask=0x7FF
    sets-flags=0x000100 answers-for-others=0x488 no-oir-with-mti-bits=0x004
    answers-for-others=0x048 announcement-skips-id-byte=0 datagram-rejection-length=67
    datagram-permanent-for=0x2042 info-string-too-long=5 payload-bytes=257
    range-inquiry-ignored=0x8F4 id-is=0x060100000080 mti-skips-bits=0x400 boot-skips-reservation
    oir-only=1
""".split()


def with_profile(text, model, device, selectors):
    with tempfile.TemporaryDirectory() as folder:
        profile = Path(folder, "profile.yaml")
        profile.write_text(text)
        return adapters.behind(model, 1, device, [*selectors, "--profile", str(profile)])


def requirement(outcome, name):
    return next(entry for entry in outcome.result["requirements"] if entry["id"] == name)


class Adapters(unittest.TestCase):
    def accept(self, outcome):
        self.assertEqual(outcome.status, 0, f"{outcome.command}\n{outcome.output}")
        return outcome

    def catch(self, outcome, broken):
        self.assertTrue(outcome.caught(broken), f"{outcome.command}\n{outcome.output}")

    def test_legal_nodes_pass(self):
        for number, model in enumerate(adapters.MODELS):
            for seed in (4 * number + 1, 4 * number + 4):
                with self.subTest(model=model, seed=seed):
                    self.accept(adapters.run_legal(model, seed))

    def test_faults_are_caught(self):
        breaks = {fault["name"]: fault["breaks"] for fault in trial.faults()}
        for number, name in enumerate(FAULTS):
            model = adapters.MODELS[number % len(adapters.MODELS)]
            with self.subTest(model=model, fault=name):
                outcome = adapters.run_faulty(model, number, adapters.program(["--fault", name]),
                                              breaks[name])
                self.assertEqual(outcome.status, 1, outcome.command)

    def test_intermittent_faults_are_caught(self):
        for model in adapters.MODELS:
            for device, broken in adapters.intermittent_nodes():
                with self.subTest(model=model, device=device):
                    self.catch(adapters.run_faulty(model, 1, device, broken), broken)

    def test_the_round_trip_is_measured(self):
        for delay_ms in (4, 30):
            outcome = self.accept(adapters.behind(f"wifi,delay={delay_ms}000,jitter=0", 1,
                                                  "reference", ["FT-6.2.1-e"]))
            measured = re.match(r"round trip ([\d.]+) ms", outcome.result["link_measured"])
            self.assertAlmostEqual(float(measured[1]), 2 * delay_ms + 1.5, delta=1)
            self.assertIn(measured[0], " ".join(outcome.output.split()))
            self.assertIn("FT-6.2.1-e", outcome.having("pass"))

    def test_a_slow_node_buys_no_tolerance(self):
        late = adapters.program(["--legal", "slow=800"])
        self.catch(adapters.behind("hub", 1, late, ["MN-3.4.3-a", "--fail-fast"]), "MN-3.7-a")

    def test_a_hidden_line_is_found(self):
        outcome = self.accept(adapters.behind("hub,baud=57600", 1, "reference", ["MN-3.7-a"]))
        self.assertRegex(outcome.result["link_measured"], r"up to 2\d% of the bus's speed")
        self.assertTrue(requirement(outcome, "MN-3.7-a")["partly_tested"])

    def test_remote_frames_that_become_data_are_not_tested(self):
        outcome = self.accept(adapters.behind("hub", 1, "reference", ["FT-4"]))
        self.assertIn("FT-4-d", outcome.having("not-tested"))
        self.assertIn("SocketCAN", requirement(outcome, "FT-4-d")["remedy"])
        self.assertIn("FT-4-d", adapters.behind("wifi", 1, "reference", ["FT-4-d"]).having("pass"))
        self.catch(with_profile("remote-frames: true", "hub", "reference", ["FT-4-d"]), "FT-4-d")

    def test_a_profile_rules_standard_frames_out(self):
        crashing = adapters.program(["--fault", "standard-crashes"])
        outcome = self.accept(with_profile("standard-frames: false", "usb", crashing, ["FT-4"]))
        self.assertIn("FT-4-b", outcome.having("not-tested"))

    def test_an_adapter_that_drops_a_sweep_hides_no_fault(self):
        for standard_id in ("0x2B7", "0x2B8", "0x2B9", "0x2BA"):
            device = adapters.program(["--fault", f"standard-id-hangs={standard_id}"])
            self.catch(adapters.behind("usb,send-queue=4,gap=600", 1, device,
                                       ["ft/format/ignores-standard-frames"]), "FT-4-b")

    def test_other_mishaps_blame_no_one(self):
        for model, selector in (("mcp2515,leaves-bus=1", "FT-6.2.6"),
                                ("peak,leaves-bus=1", "FT-6.2.6"),
                                ("uart,receive-queue=16", "SN"), ("candlelight,swap=300", "MN")):
            with self.subTest(model):
                self.accept(adapters.behind(model, 1, "reference", [selector]))

    def test_a_node_may_wait_long_for_an_answer_that_was_lost(self):
        patient = adapters.program(["--legal", "long-timeout=10000"])
        runs = [adapters.behind("usb,lose=400", seed, patient, ["dg/send/lengths"])
                for seed in range(1, 21)]
        self.assertIn("lost frames explain", "".join(self.accept(run).output for run in runs))

    def test_a_board_may_restart_when_its_port_opens(self):
        self.accept(adapters.behind("usb,boot=2000000", 1, "reference", ["FT-6.2.3"]))

    def test_a_tolerance_of_some_milliseconds_leaves_room_for_a_conflict(self):
        for tolerance in ("10ms", "40ms"):
            outcome = with_profile(f"tolerance: {tolerance}", "usb", "reference", ["FT-6.2.1"])
            self.assertIn("FT-6.2.1-e", self.accept(outcome).having("pass"))

    def test_a_seed_repeats_a_run(self):
        times = [adapters.behind("wifi", seed, "reference", ["FT-6.2.3"]).result["duration_us"]
                 for seed in (1, 1, 2)]
        self.assertEqual(times[0], times[1])
        self.assertNotEqual(times[0], times[2])

    def test_mistakes_are_named(self):
        for link, status, message in (("model:pcan", 2, "it has candlelight, peak"),
                                      ("model:usb,los=3", 2, "no setting 'los=3'"),
                                      ("model:usb,lose=-1", 2, "lose=-1 is not a number"),
                                      ("model:usb:exec:true", 2, "'exec:true' is no device"),
                                      ("model:usb:reference:xr", 2, "neither bits nor xr"),
                                      ("model:usb:lockstep:false", 3, "exited with status 1")):
            outcome = trial.run_link(link)
            self.assertEqual(outcome.status, status, outcome.output)
            self.assertIn(message, outcome.output)


if __name__ == "__main__":
    unittest.main()
