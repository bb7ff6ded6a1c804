"""Procedures, exchanges, fields, loops and values, as they are played."""
import os
import sys
import unittest

from program import SOURCE, ProgramTest, faulty, findings, verdicts

READ = "frame: MemoryRead, variant: 3, fields: {address: 0, content: 5}"


def memory_node(manner):
    script = SOURCE / "harness/play/tests/memory_node.py"
    return f"lockstep:{sys.executable} {script} {os.environ['TEST_NODE']} {manner}"


def same(left, right):
    return f"fail: {{unless: ({left}) == ({right}), because: Not the same.}}"


class Scenario(ProgramTest):
    def play(self, *steps, status=0, head="", dut="reference", name="mine.yaml"):
        text = "id: mine\ntitle: T\ncovers: [FT-6.2.3-c]\nsteps:\n"
        # Steps that never look at the node would pass nothing by themselves.
        self.write(name, text + "".join(f"- {step}\n" for step in ("alive", *steps)) + head)
        return self.result("run", name, "--dut", dut, status=status)

    def holds(self, *steps, **options):
        result = self.play(*steps, **options)
        self.assertEqual(verdicts(result)["mine"], "pass")
        return result

    def failure(self, *steps, **options):
        return findings(self.play(*steps, status=1, **options), "fail")[0]

    def error(self, *steps, **options):
        result = self.play(*steps, status=3, **options)
        self.assertEqual(findings(result, "fail"), [])
        return findings(result, "inconclusive")[0]["message"]

    def sent(self, *steps):
        self.play(*steps, dut=memory_node("plain"))
        return (self.folder / "frames.log").read_text()


class Procedures(Scenario):
    OWN = """procedures:
      add: {takes: {a: required, b: a}, steps: {let: {n: a + b}}, gives: n}
      ask:
        takes: {asker: tester, kind: PIPReply, rule: MN-3.4.3-b}
        steps:
        - send: {frame: PIP, from: $asker.alias}
        - expect: {frame: $kind, save: {to: to, by: from}, proves: $rule}
        gives: {to: to, by: by}
      twice: {takes: {what: required}, steps: [let: {n: 100}, do: $what, do: $what]}
      early:
        takes: {quit: 0}
        steps: [if: {is: quit, then: return}, let: {late: 7}]
        gives: late
      outer: {steps: [call: {twice: {what: return}}, fail: Not returned.]}
    """

    def test_arguments_defaults_and_results(self):
        self.holds("let: {n: 5, a: 1}", "call: {add: {a: n * 2, b: a}, save: sum}", same("sum", 11),
                   "call: {add: {a: 4}, save: sum}", same("sum", 8), same("n", 5),
                   "call: {ask: {asker: tester3}, save: {whom: to}}", same("whom", "tester3"),
                   head=self.OWN)

    def test_each_can_choose_the_procedure(self):
        self.holds("each: {with: which, in: [add], steps: {call: {$which: {a: 2}, save: sum}}}",
                   same("sum", 4), head=self.OWN)

    def test_a_failure_inside_ends_the_case_and_cites_the_argument(self):
        failure = self.failure("call: {ask: {kind: AMR, rule: FT-4-b}}", head=self.OWN)
        self.assertEqual(failure["requirement"], "FT-4-b")

    def test_steps_that_are_passed_see_the_callers_names(self):
        self.holds("let: {n: 0}",
                   "call: {twice: {what: {call: {twice: {what: {let: {n: n + 1}}}}}}}",
                   same("n", 4), "call: outer", head=self.OWN)

    def test_return_leaves_nothing_from_an_earlier_call(self):
        self.holds("sweep: {with: q, over: 0..1, steps: {call: {early: {quit: q}, save: got}}}",
                   same("length got", 0), head=self.OWN)

    def test_a_suite_has_procedures_of_its_own(self):
        self.write("s/procedures/p.yaml", "procedures: {hello: {steps: {note: Hello.}}}")
        for path in ["s/a.yaml", "s/scenarios/a.yaml"]:
            self.write(path, "id: a\ntitle: T\nsteps: [call: hello]")
            self.assertIn("Hello.", self.result("run", "--suite", "s")["notes"])
        self.assertIn("valid procedures", self.lccspec("lint", "s").stdout)
        self.write("s/procedures/q.yaml", "procedures: {hello: {steps: alive}}")
        self.assertIn("has this procedure too",
                      self.lccspec("run", "--suite", "s", status=2).stderr)

    def test_the_manuals_procedure_reads_a_whole_cdi(self):
        manual = (SOURCE / "docs/scenarios.md").read_text()
        example = "procedures:" + manual.split("```yaml\nprocedures:")[1].split("```")[0]
        self.holds("call: {read-cdi: {asker: tester2}, save: xml}", same("length xml", 1999),
                   same("xml last 6", '"</cdi>"'), head=example, dut=memory_node("plain"))


class Exchanges(Scenario):
    def test_each_legal_manner_passes_and_the_reply_is_acknowledged(self):
        step = f"exchange: {{{READ}, reply: {{frame: MemoryReadReply, save: {{text: content}}}}}}"
        for manner in ["plain", "reply-first", "busy", "slow"]:
            with self.subTest(manner):
                self.holds(step, same("text", '"<cdi>"'), dut=memory_node(manner))
                log = (self.folder / "frames.log").read_text()
                self.assertEqual((log.count(":X19A28AAA"), log.count(":X19A48AAA")), (1, 0))

    def test_a_late_or_wrong_reply_fails(self):
        late = self.failure(f"exchange: {{{READ}, reply: true}}", dut=memory_node("late"))
        self.assertIn("within 3000 ms", late["expected"])
        for reply in ["frame: MemoryReadFailed", "frame: MemoryReadReply, variant: 1",
                      "frame: MemoryReadReply, fields: {address: 1}"]:
            self.failure(f"exchange: {{{READ}, reply: {{{reply}}}}}", dut=memory_node("plain"))

    def test_only_the_named_answers_are_right(self):
        self.assertIn("Rejected", self.failure("exchange: {data: 0x7E}")["message"])
        self.holds("exchange: {data: 0x7E, rejected: {save: {code: error}}}",
                   same("code & 0x1000", "0x1000"),
                   "exchange: {data: 0x7E, ok: true, rejected: true}")
        self.failure(f"exchange: {{{READ}, rejected: true}}", dut=memory_node("plain"))

    def test_a_node_that_stays_busy_is_not_tested(self):
        result = self.play(f"exchange: {{{READ}}}", dut=memory_node("always-busy"), status=3)
        self.assertEqual(verdicts(result)["mine"], "not-tested")


class Fields(Scenario):
    def test_sent_fields_take_their_widths_and_defaults(self):
        log = self.sent("send: {frame: TDE, fields: {rejected: 0x48}}",
                        "send: {frame: MemoryRead, fields: {address: [0x00000102, 0xFB], "
                        "content: 9}}",
                        "send: {frame: SNIPReply, fields: {model: {text: M}}}", "send: PCER")
        for pattern in [r":X190A8AAAN0...00000048;", r":X1A...AAAN204000000102FB09;",
                        r":X19A08AAAN1...00004D000000;", r":X195B4AAAN02010D7E57F00001;"]:
            self.assertRegex(log, pattern)

    def test_fields_are_matched_and_saved(self):
        ask = "send: {frame: Message, mti: 0x048}"
        self.holds(ask, "expect: {frame: OptionalInteractionRejected, fields: {rejected: 0x48}, "
                   "save: {rest: detail}}", same("length rest", 0),
                   "send: SNIP",
                   "expect: {frame: SNIPReply, save: {all: data, maker: manufacturer}}",
                   same("maker", "(all skip 1) upto 0"))
        failure = self.failure(ask, "expect: {frame: OIR, fields: {rejected: 0x49}}")
        self.assertIn("with rejected 49", failure["expected"])

    def test_a_value_too_wide_for_its_field_is_an_error(self):
        self.assertIn("does not fit", self.error("send: {frame: TDE, fields: {error: dut.id}}"))


class Control(Scenario):
    LOOP = "while: {is: n < 3, at-most: %d, steps: {let: {n: n + 1}}%s}"

    def test_a_loop_ends_by_its_condition_or_its_bound(self):
        self.holds("let: {n: 0}", self.LOOP % (3, ""), same("n", 3))
        self.assertIn("mine.yaml:7:3: the loop", self.error("let: {n: 0}", self.LOOP % (2, "")))
        self.holds("let: {n: 0}", self.LOOP % (2, ", otherwise: []"), same("n", 2))

    def test_a_sweep_takes_a_value_apart(self):
        self.holds("let: {out: []}",
                   "sweep: {with: p, in: counting 5, size: 2, steps: {let: {out: [p, out]}}}",
                   same("out", "05.03.04.01.02"))

    def test_verdicts_take_conditions_and_stand_in_frames(self):
        self.holds("fail: {when: 0, because: No.}", "not-tested: {unless: 1, because: No.}")
        self.assertEqual(self.failure("fail: {when: 1, because: So.}")["message"], "So.")
        failure = self.failure("send: AME", "expect: {frame: AMD, fail: So., proves: FT-4-b}")
        self.assertEqual((failure["requirement"], failure["message"]), ("FT-4-b", "So."))

    def test_finally_is_played_however_the_case_ends(self):
        for step, status in [("alive", 0), ("stop", 0), ("expect: AMR", 1),
                             ("let: {n: 1 / dut.spare}", 3)]:
            result = self.play(step, status=status, head="finally: [alive, note: Put back.]")
            self.assertIn("Put back.", result["notes"])
        self.failure("try: {steps: stop, finally: {expect: AMR}}")

    def test_each_need_must_be_met(self):
        self.holds("alive", head="needs: [datagram, SNIP]")
        result = self.play("alive", head="needs: [datagram, train-control]", status=3)
        self.assertEqual(verdicts(result)["mine"], "not-applicable")

    def test_a_named_check_can_fail(self):
        check = "check: {event-is-in-range: {event: %s, range: 01.02.03.04.05.06.07.FF}}"
        self.holds(check % "01.02.03.04.05.06.07.08")
        self.failure(check % "01.02.03.04.05.07.07.08")
        failure = self.failure("check: {node-information-is-well-formed: {reply: 0x09}}")
        self.assertRegex(failure["requirement"], "^SN-")

    def test_another_node_can_be_meant(self):
        self.holds("wait: 2s", "let: {former: dut.id}", same("length dut.nodes", 12),
                   "sweep: {with: id, in: dut.nodes, size: 6, where: id != former, "
                   "steps: {node: id}}",
                   "send: {frame: AME, data: dut.id}", "expect: {frame: AMD, save: {id: node}}",
                   "fail: {when: id == former, because: Still the first.}",
                   dut=faulty("--legal", "nodes=2"))
        for choice, verdict in [("{claims: events}", "pass"), ("stranger.id", "not-tested"),
                                ("{claims: train-control}", "not-applicable")]:
            result = self.play(f"node: {choice}", status=0 if verdict == "pass" else 3)
            self.assertEqual(verdicts(result)["mine"], verdict)


class Values(Scenario):
    def test_a_long_datagram_is_sent_whole(self):
        log = self.sent("send: {frame: Datagram, data: 0xAB times 2000}")
        self.assertEqual(log.count("AB" * 8), 250)

    def test_texts_and_files(self):
        (self.folder / "in").mkdir()
        (self.folder / "in/image.bin").write_bytes(b"\0\r\n" * 50000)
        self.holds("let: {image: {file: image.bin}, word: [{text: é 1}, 0]}",
                   same("length image", 150000),
                   same("image last 4", "0A.00.0D.0A"), same("word", "C3.A9.20.31.00"),
                   name="in/mine.yaml")

    def test_an_error_in_a_value_blames_no_node(self):
        for step in ["expect: {frame: AMD, where: 1 / zero}",
                     "expect: {frame: AMD, data: 1 / zero}",
                     "fail: {unless: 1 / zero, because: No.}",
                     "if: {is: 1 / zero, otherwise: {fail: No.}}",
                     "forbid: {frame: AMD, from: dut.alias + (1 / zero)}"]:
            self.assertIn("division by zero", self.error("let: {zero: 0}", "send: AME", step))
        self.assertIn("16 MiB",
                      self.error("let: {v: 1}", "repeat: {times: 25, steps: {let: {v: [v, v]}}}"))

    def test_times_are_captured_and_computed(self):
        measure = ["send: AME", "let: {start: bench.last_frame}",
                   "expect: {frame: AMD, save: {end: time}}",
                   "let: {gap: end - start}", "send: AME"]
        self.holds(*measure, "expect: {frame: AMD, after: gap / 2, within: gap * 2}",
                   "let: {start: bench.now}", "wait: gap + 1s",
                   same("bench.now - start", "gap + 1s"))
        self.assertIn("It came after",
                      self.failure(*measure, "expect: {frame: AMD, within: gap / 2}")["message"])
        self.assertIn("below zero",
                      self.error(*measure, "expect: {frame: AMD, within: start - end}"))

    def test_a_variable_may_be_named_like_an_operator(self):
        self.holds("let: {not: 1, assigned: 2, and: 3, or: 4, time: 5, text: 6, file: 7}",
                   same("not + assigned + and + or + time + text + file", 28))


unittest.main()
