"""The verdict policy of docs/verdicts.md, as `run` and `explore` apply it."""
import os
import signal
import subprocess
import time
import unittest

from program import FAST, SOURCE, ProgramTest, faulty, findings, verdicts

INPUTS = SOURCE / "conformance/tests/policy"
WAIT = "FT-6.2.1-c"
LOGINS = """
    id: logins
    title: Many logins
    covers: [FT-6.2.1-c]
    each: {round: [%s]}
    steps: [reserving, logged-in]
""" % ", ".join(map(str, range(120)))


def flawed(flaw):
    return f"lockstep:{os.environ['FLAWED']} {flaw}"


def behind_adapter(device, settings="lose=0,stall=0"):
    return f"model:usb,{settings}:{device}"


def against(result):
    return {entry["id"]: entry["verdict"] for entry in result["requirements"]
            if entry["verdict"] in ("fail", "warn", "inconclusive")}


class PolicyTest(ProgramTest):
    def run_on(self, dut, *arguments, status=0):
        return self.result("run", *arguments, "--dut", dut, status=status, program=FAST)

    def scenario(self, covers, *steps):
        text = f"id: mine\ntitle: T\ncovers: [{covers}]\nsteps:\n"
        return self.write("mine.yaml", text + "".join(f"- {step}\n" for step in steps))


class TheDevice(PolicyTest):
    def test_the_reference_does_not_stand_in_for_a_device(self):
        for command in ("run", "explore"):
            for options in (["--profile", str(INPUTS / "profile-no-link.yaml")],
                            ["--reset", "prompt"], ["--reset", "run:true"],
                            ["--reset", "spawn:true"], ["--dut-b", "reference"]):
                with self.subTest(command=command, options=options):
                    done = self.lccspec(command, *options, status=2)
                    self.assertIn("--dut reference", done.stderr)

    def test_the_reference_can_be_asked_for(self):
        self.run_on("reference", "UI", "--profile", str(INPUTS / "profile-no-link.yaml"))

    def test_a_report_is_of_one_device(self):
        self.assertEqual(verdicts(self.result("run", program=FAST))["GW-1-a"], "not-applicable")
        self.assertNotIn("reference-gateway", self.lccspec("run", "EV", program=FAST).stdout)
        gateway = self.result("run", "GW-1-a", program=FAST)
        self.assertEqual(verdicts(gateway)["GW-1-a"], "pass")
        self.assertIn("reference-gateway", self.done.stdout)


class Proof(PolicyTest):
    def test_covers_alone_proves_nothing(self):
        path = str(INPUTS / "vacuous.yaml")
        found = verdicts(self.run_on("reference", path, status=3))
        warnings = self.lccspec("lint", path).stderr
        for name in ("FT-6.2.5-b", "DG-7.2-a", "EV-6.1-b"):
            self.assertEqual(found[name], "not-tested")
            self.assertIn(f"no step checks {name}", warnings)

    def test_nor_does_a_check_that_did_not_run_or_could_not_fail(self):
        for steps in (["send: AME"], ["pass: It is fine."], ["stop", "alive"],
                      ["if: {is: 0, then: [alive]}"], ["fail: {when: 1 == 2, because: Never.}"],
                      ["let: {n: 0}", "fail: {when: n, because: Never.}"],
                      ["if: {is: dut.bridge, then: [send: AME, expect: AMD]}"],
                      ["send: AME", "forbid: {frame: AMR, for: 0ms}"]):
            with self.subTest(steps):
                result = self.run_on("reference", self.scenario("DG-7.2-a", *steps), status=3)
                self.assertEqual(verdicts(result)["DG-7.2-a"], "not-tested")

    def test_a_scenario_that_only_the_monitor_judges_says_what_it_did_not_check(self):
        name = self.scenario("DG-7.2-a", "send: AME", "expect: {frame: AMD, optional: true}")
        result = self.run_on("reference", name)
        self.assertEqual(verdicts(result)["DG-7.2-a"], "not-tested")
        self.assertIn("No step of mine checks DG-7.2-a", " ".join(result["notes"]))

    def test_a_scenario_that_covers_nothing_does_not_pass_by_giving_up(self):
        for step, verdict in (("not-tested: No.", "not-tested"),
                              ("not-applicable: No.", "not-applicable"),
                              ("node: 05.01.01.01.22.99", "not-tested"),
                              ("reset", "not-tested")):
            with self.subTest(step):
                result = self.run_on("reference", self.scenario("", step, "alive"),
                                     "--reset", "none", status=3)
                self.assertEqual(verdicts(result)["mine"], verdict)

    def test_each_kind_of_check_passes_what_it_cites_and_no_more(self):
        for check in ("expect: AMD", "forbid: AMR", "alive",
                      "expect: {frame: AMR, optional: true, fail: It left.}",
                      "expect: {frame: AMR, optional: true, then: [expect: CID7]}",
                      "collect: {frame: AMR, then: [fail: It left.]}",
                      "fail: {unless: dut.permitted, because: It left.}"):
            with self.subTest(check):
                name = self.scenario("DG-7.2-a, EV-6.3-c", "send: AME", check)
                found = verdicts(self.run_on("reference", name))
                self.assertEqual((found["DG-7.2-a"], found["EV-6.3-c"]), ("pass", "not-tested"))
                self.assertEqual(self.lccspec("lint", name).stderr.count("no step checks"), 1)

    def test_the_standard_scenarios_check_all_that_they_cover(self):
        self.assertEqual(self.lccspec("lint", str(SOURCE / "conformance/scenarios")).stderr, "")

    def test_an_action_that_sends_nothing_tests_nothing(self):
        profile = self.write("kept.yaml", "actions: {info: 'true'}")
        result = self.run_on(faulty(), "sn/ask", "--profile", profile, status=3)
        self.assertEqual(against(result), {})
        self.assertEqual(verdicts(result)["sn/ask/versions"], "not-tested")

    def test_what_a_real_clock_leaves_out_is_not_tested(self):
        names = ["mn/reject/drops-learn-event", "dg/receive/after-abandoned"]
        result = self.run_on(behind_adapter("reference"), *names, "mn/verify/answers")
        self.assertEqual({verdicts(result)[name] for name in names}, {"not-tested"})
        for remedy in ("through lockstep", "Give --thorough"):
            self.assertIn(remedy, self.done.stdout)

    def test_a_program_behind_an_adapter_gets_its_remedy(self):
        self.run_on(behind_adapter(flawed("")), "FT-6.2.4-a")
        self.assertIn("extensions to the program", " ".join(self.done.stdout.split()))

    def test_a_long_repetition_that_is_left_out_leaves_no_part_untested(self):
        names = ["ft/wear/control-frames", "ft/enquiry"]
        result = self.run_on(behind_adapter("reference"), *names)
        self.assertNotIn(names[0], verdicts(result))
        self.assertFalse([each["id"] for each in result["requirements"]
                          if each.get("partly_tested")])
        self.assertIn("--thorough plays them", "".join(result["notes"]))
        result = self.run_on(behind_adapter("reference"), names[0], "--thorough")
        self.assertEqual(verdicts(result)[names[0]], "pass")

    def test_a_selector_plays_what_tests_its_requirement(self):
        dut = faulty("--plain", "--fault", "no-defence-after-collision")
        self.assertEqual(verdicts(self.run_on(dut, "FT-6.2.5-a", status=1))["FT-6.2.5-a"], "fail")


class Values(PolicyTest):
    def test_a_long_value_is_whole(self):
        path = str(INPUTS / "read-cdi.yaml")
        self.run_on(flawed("good-cdi"), path)
        failure, = findings(self.run_on(flawed("bad-cdi"), path, status=1), "fail")
        self.assertIn("0xFF", failure["message"])

    def test_a_long_datagram_is_sent_whole(self):
        self.run_on("reference", str(INPUTS / "value-too-long.yaml"), "--log", "frames.log")
        self.assertEqual((self.folder / "frames.log").read_text().count("#" + "AA" * 8), 250)

    def test_a_decimal_alias_is_sent_as_such_and_draws_a_warning(self):
        path = str(INPUTS / "decimal-alias.yaml")
        self.run_on("reference", path, "--log", "frames.log")
        self.assertIn("10702140#", (self.folder / "frames.log").read_text())
        self.assertIn("warning", self.lccspec("lint", path).stderr)

    def test_an_id_with_a_byte_left_out_draws_a_warning(self):
        for event, warnings in (("05.01.01.01.22.63.00", 1), ("05.01.01.01.22.63.00.01", 0)):
            name = self.scenario("", f"send: {{frame: EventReport, fields: {{event: {event}}}}}")
            self.assertEqual(self.lccspec("lint", name).stderr.count("zeros are put"), warnings)


class Limits(PolicyTest):
    def test_what_the_link_cannot_explain_fails_at_first_sight(self):
        result = self.run_on(behind_adapter(flawed("short-wait 50")),
                             self.write("logins.yaml", LOGINS), "--fail-fast", status=1)
        self.assertEqual([finding["requirement"] for finding in findings(result, "fail")], [WAIT])

    def test_and_so_on_a_real_clock(self):
        self.run_on(f"exec:{os.environ['FLAWED']} real short-wait 4",
                    self.write("logins.yaml", LOGINS), "--fail-fast", status=1)

    def test_a_node_that_gives_up_once_fails(self):
        dut = behind_adapter(faulty("--fault", "gives-up-after-retries=5"))
        result = self.run_on(dut, "FT-6.2.1-e", status=1)
        self.assertEqual(verdicts(result)["FT-6.2.1-e"], "fail")

    def test_what_it_can_explain_fails_only_by_recurring(self):
        logins = self.write("logins.yaml", LOGINS)
        for every, verdict, status in ((50, "warn", 0), (3, "fail", 1), (1, "fail", 1)):
            with self.subTest(every):
                dut = behind_adapter(flawed(f"hasty-wait {every}"))
                self.assertEqual(verdicts(self.run_on(dut, logins, status=status))[WAIT], verdict)

    def test_a_timer_that_never_restarts_fails(self):
        result = self.run_on(behind_adapter(flawed("free-running-timer 800")), "FT", status=1)
        self.assertEqual(verdicts(result)[WAIT], "fail")

    def test_a_rare_loss_blames_no_one_and_a_frequent_one_the_node(self):
        name = self.write("asks.yaml", f"""
            id: asks
            title: Many requests
            covers: [MN-3.4.2-a]
            each: {{round: {list(range(200))}}}
            steps: [send: VerifyNodeAddressed, expect: VerifiedNode]
        """)
        lossy = "lose=500,stall=0"
        result = self.run_on(behind_adapter(flawed("drops-every 150"), lossy), name)
        self.assertEqual(verdicts(result)["MN-3.4.2-a"], "pass")
        self.assertIn("lost frames", self.done.stdout)
        result = self.run_on(behind_adapter(flawed("drops-every 10"), lossy), name, status=1)
        self.assertEqual(verdicts(result)["MN-3.4.2-a"], "fail")

    def test_a_tolerance_does_not_apply_to_an_exact_clock(self):
        profile = self.write("wide.yaml", "tolerance: 1s")
        result = self.run_on(faulty("--fault", "waits=150"), WAIT, "--profile", profile, status=1)
        self.assertEqual(verdicts(result)[WAIT], "fail")

    def test_a_wide_tolerance_buys_no_pass(self):
        options = ["ft/reserve/logs-in-at-power-up", "--profile",
                   self.write("wide.yaml", "tolerance: 1s")]
        hasty = self.run_on(behind_adapter(faulty("--fault", "waits=150")), *options, status=3)
        self.assertEqual(verdicts(hasty)[WAIT], "inconclusive")
        correct = self.run_on(behind_adapter(faulty("--legal", "long-wait=450")), *options)
        self.assertEqual(verdicts(correct)[WAIT], "not-tested")

    def test_a_quick_boot_sets_no_limit_on_a_later_login(self):
        profile = self.write("quick.yaml", "boot-time: 50ms")
        for dut in ("reference", faulty()):
            self.assertEqual(against(self.run_on(dut, "FT", "--profile", profile)), {})

    def test_a_stall_of_the_host_fails_no_correct_node(self):
        self.scenario("MN-3.4.2-a", "send: VerifyNodeAddressed", "action: verify",
                      "expect: VerifiedNode")
        # The action holds the node, and then lccspec, for longer than any reply is awaited.
        self.write("stall.sh", """
            [ -e stalled ] && exit
            touch stalled
            kill -STOP "$(cat node.pid)"
        """)
        self.write("p.yaml", "actions: {verify: sh stall.sh}")
        slow = f"{os.environ['TEST_NODE']} --real-time --legal slow=300"
        node = f"sh -c 'echo $$ >node.pid; exec {slow}'"
        with subprocess.Popen([FAST, "run", "mine.yaml", "--profile", "p.yaml", "--dut",
                               "exec:" + node], cwd=self.folder, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, text=True) as run:
            while not (self.folder / "stalled").exists() and run.poll() is None:
                time.sleep(0.01)
            time.sleep(0.1)
            run.send_signal(signal.SIGSTOP)
            time.sleep(2)
            run.send_signal(signal.SIGCONT)
            time.sleep(0.2)
            os.kill(int((self.folder / "node.pid").read_text()), signal.SIGCONT)
            output, _ = run.communicate(timeout=100)
        self.assertEqual(run.returncode, 0, output)
        self.assertIn("a stall of this host", " ".join(output.split()))


class Damage(PolicyTest):
    def test_a_wrong_answer_fails_however_seldom_it_comes(self):
        for seconds in (5, 100):
            with self.subTest(seconds):
                result = self.run_on(flawed(f"wrong-ame {seconds}"), "FT-6.2.3-b", status=1)
                self.assertEqual(against(result), {"FT-6.2.3-b": "fail"})

    def test_one_too_rare_to_prove_is_noted(self):
        result = self.run_on(flawed("wrong-ame 100000"), "FT-6.2.3-b")
        self.assertIn("where no answer was due", " ".join(result["notes"]))

    def test_no_link_invents_an_answer_to_a_request_for_another_node(self):
        for nth in (1, 9):
            with self.subTest(nth):
                dut = behind_adapter(flawed(f"takes-inquiry {nth}"))
                result = self.run_on(dut, "MN-3.4.3", status=1)
                self.assertEqual(against(result), {"MN-3.4.3-c": "fail"})

    def test_a_death_is_laid_to_the_case_that_caused_it(self):
        result = self.run_on(flawed("dies-on 0x594"), "MN", status=1)
        self.assertEqual([entry["id"] for entry in result["scenarios"]
                          if entry["verdict"] == "fail"], ["mn/reject/drops-learn-event"])

    def test_no_harmless_message_goes_unsent(self):
        for mti in ("0x4A4", "0x4C5", "0x4C7", "0x524", "0x547", "0x868", "0x9C8", "0xA48"):
            with self.subTest(mti):
                self.run_on(flawed(f"dies-on {mti}"), "mn/reject/every-unassigned-global",
                            "mn/reject/survives-stray-replies", status=1)

    def test_a_reset_within_the_case_does_not_hide_it(self):
        name = self.scenario("MN-3.5.2-a", "send: {frame: Message, mti: 0x030}", "wait: 10ms",
                             "ready", "alive")
        result = self.run_on(flawed("dies-on 0x030"), name, status=1)
        self.assertEqual(against(result), {"MN-3.5.2-a": "fail"})

    def test_each_layer_must_live(self):
        name = self.scenario("FT-4-b", "send: {frame: Standard, id: 0x123}")
        for layer in ("link", "messages"):
            with self.subTest(layer):
                result = self.run_on(flawed(f"standard-stops-{layer}"), name, "ft/enquiry",
                                     "mn/verify", status=1)
                self.assertEqual(against(result), {"FT-4-b": "fail"})

    def test_what_follows_an_illegal_frame_only_warns(self):
        odd = self.scenario("FT-6.2.3-b", "send: {frame: AME, data: 0x01}", "forbid: AMD")
        self.assertEqual(against(self.run_on(flawed("deaf-after-ame 1"), odd)),
                         {"FT-6.2.3-b": "warn"})
        legal = self.scenario("FT-6.2.3-c", "send: AME")
        self.run_on(flawed("deaf-after-ame 0"), legal, status=1)
        zero = self.scenario("MN-3.4.3-a", "send: {frame: ProtocolSupportInquiry, to: 0}",
                             "expect: ProtocolSupportReply")
        self.assertEqual(against(self.run_on("reference", zero)), {"MN-3.4.3-a": "warn"})


if __name__ == "__main__":
    unittest.main()
