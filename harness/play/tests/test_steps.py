"""Each kind of step can fail, and says why."""
import shlex
import unittest

from program import ProgramTest, faulty, findings, verdicts


class Steps(ProgramTest):
    def play(self, *steps, status, options=()):
        text = "id: mine\ntitle: T\ncovers: [FT-6.2.3-c, FT-6.2.3-a]\nsteps:\n"
        name = self.write("mine.yaml", text + "".join(f"- {step}\n" for step in steps))
        return self.result("run", name, *options, status=status)

    def failure(self, *steps, options=()):
        return findings(self.play(*steps, status=1, options=options), "fail")[0]

    def test_a_missing_frame_shows_the_stimulus_and_the_rerun_command(self):
        result = self.play("send: AME", "expect: AMR", status=1)
        self.assertEqual(verdicts(result)["FT-6.2.3-c"], "fail")
        self.assertEqual(verdicts(result)["FT-6.2.3-a"], "not-tested")
        for text in ["AMR within 750 ms", "AME", "lccspec run mine.yaml"]:
            self.assertIn(text, self.done.stdout)

    def test_wrong_data_shows_the_nearest_frame(self):
        failure = self.failure("send: AME", "expect: {frame: AMD, data: [any 1, 0xEE, more]}")
        self.assertIn("??.EE...", failure["expected"])
        self.assertIn("the nearest was AMD", failure["message"])

    def test_one_frame_meets_one_expectation(self):
        self.assertIn("never came", self.failure("send: AME", "expect: [AMD, AMD]")["message"])

    def test_early_and_late_frames(self):
        early = self.failure("send: AME", "expect: {frame: AMD, after: 5ms}")
        self.assertIn("at least 5 ms", early["expected"])
        late = self.failure("send: AME", "expect: {frame: AMD, within: 100us}")
        self.assertEqual(late["requirement"], "FT-6.2.3-c")

    def test_a_miss_within_the_tolerance_warns(self):
        profile = self.write("p.yaml", "tolerance: 20ms")
        result = self.play("send: AME", "expect: {frame: AMD, after: 20ms}", status=0,
                           options=["--profile", profile, "--dut", "model:usb,lose=0,stall=0"])
        self.assertEqual(verdicts(result)["FT-6.2.3-c"], "warn")

    def test_a_drawn_reply_is_narrowed_to_its_cause(self):
        result = self.play("send: [RID, RID, RID, AME, RID, RID]", "forbid: AMD", status=1)
        failure = findings(result, "fail")[0]
        self.assertIn("AME", result["scenarios"][0]["frames"][failure["cause"]][3])

    def test_a_heartbeat_is_not_a_reply_and_hides_none(self):
        for period in [90, 400, 1500, 4000]:
            options = ["--dut", faulty("--legal", f"repeats-amd={period}")]
            with self.subTest(period):
                self.play("send: RID", "forbid: {frame: AMD, for: 5s}", status=0, options=options)
                self.failure("send: AME", "forbid: AMD", options=options)

    def test_even_unasked_fails_at_first_sight(self):
        self.failure("forbid: {frame: AMD, even-unasked: true}",
                     options=["--dut", faulty("--legal", "repeats-amd=400")])

    def test_silence_from_a_dead_node_is_no_pass(self):
        failure = self.failure("send: {frame: AMD, data: dut.id}", "forbid: AMR")
        self.assertIn("answered no enquiry", failure["message"])

    def test_data_that_does_not_fit_is_inconclusive(self):
        result = self.play("send: {frame: AME, data: [dut.id, dut.id]}", status=3)
        self.assertIn("mine.yaml:5:9", findings(result, "inconclusive")[0]["message"])

    def test_a_frame_that_misses_the_reservation_earns_no_pass(self):
        result = self.play("reserving", "wait: 300ms", "send: {frame: AME, while: reserving}",
                           status=3)
        self.assertEqual(verdicts(result)["mine"], "not-tested")
        self.assertIn("the reservation was over", findings(result, "not-tested")[0]["message"])

    def test_actions_need_the_link_or_the_profile(self):
        steps = ["action: {do: address, with: tester.id}", "alive"]
        plain = ["--dut", faulty("--plain")]
        self.play(*steps, status=3, options=plain)
        self.assertIn("Add the missing `action` extensions", self.done.stdout)
        profile = self.write("p.yaml", "actions: {address: touch}")
        self.play(*steps, status=0, options=[*plain, "--profile", profile])
        self.assertTrue((self.folder / "02010D7E5701").exists())
        profile = self.write("p.yaml", "actions: {address: 'false'}")
        self.play(*steps, status=3, options=[*plain, "--profile", profile])


class Runs(ProgramTest):
    def test_the_reference_passes_with_nothing_left_out(self):
        result = self.result("run", "--log", "run.log")
        self.assertEqual(result["verdict"], "pass")
        self.assertTrue(result["complete"], self.done.stdout[-300:])
        frames = sum(len(scenario["frames"]) for scenario in result["scenarios"]
                     if not scenario["id"].startswith("gw/"))  # they have a bench of their own
        self.assertEqual(len((self.folder / "run.log").read_text().splitlines()), frames)

    def test_the_rerun_command_shows_the_same_failure(self):
        result = self.result("run", "FT", "--dut", faulty("--fault", "standard-collides"), status=1)
        failed = [entry for entry in result["scenarios"] if entry["verdict"] == "fail"][0]
        again = self.result(*shlex.split(failed["rerun"])[1:], status=1)
        self.assertEqual([entry["id"] for entry in again["scenarios"]], [failed["id"]])

    def test_a_known_failure_exits_0_until_it_passes(self):
        profile = self.write("p.yaml", "known-failures: {FT-4-b: Mended in the next release.}")
        arguments = ["run", "FT-4-b", "--profile", profile, "--dut"]
        result = self.result(*arguments, faulty("--fault", "standard-collides"))
        self.assertEqual(verdicts(result)["FT-4-b"], "fail")
        self.result("run", "--profile", profile, "--dut", faulty(), status=1)

    def test_a_protocol_that_the_profile_lists_must_be_claimed(self):
        profile = self.write("p.yaml", "options: {protocols: [datagram]}")
        result = self.result("run", "mn/verify/answers", "--dut", "reference:minimal",
                             "--profile", profile, status=1)
        self.assertEqual(verdicts(result)["MN-3.4.3-b"], "fail")

    def test_shards_add_up_to_the_whole_run(self):
        whole = self.result("run")
        for part in "123":
            self.lccspec("run", "--shard", f"{part}/3", "--json", f"{part}.json")
        merged = self.result("report", "1.json", "2.json", "3.json")
        self.assertEqual(verdicts(merged), verdicts(whole))

    def test_fail_fast_stops_early(self):
        result = self.result("run", "--fail-fast", "--dut", faulty("--fault", "standard-collides"),
                             status=1)
        self.assertEqual(result["scenarios"][-1]["verdict"], "fail")
        self.assertFalse(result["complete"])


class AgainstReference(ProgramTest):
    def notes(self, *arguments, status=0):
        return "\n".join(self.result("run", *arguments, "--against", "reference",
                                     status=status)["notes"])

    def test_aliases_and_legal_timing_make_no_difference(self):
        device = faulty("--legal", "other-generator,slow=300,long-wait=450")
        notes = self.notes("ft/enquiry/answers", "mn/verify/answers", "--dut", device)
        self.assertIn("0 of 2 cases differ", notes)

    def test_a_legal_difference_passes(self):
        notes = self.notes("mn/reject/unknown-addressed", "--dut", faulty("--legal", "oir-code=0"))
        self.assertRegex(notes, "First difference: .* the device sent .*0000.* is legal")

    def test_a_broken_requirement_is_named(self):
        notes = self.notes("FT-4-b", "--dut", faulty("--fault", "standard-collides"), status=1)
        self.assertIn("Not legal: it breaks FT-4-b", notes)


unittest.main()
