"""`lccspec xr`: verdicts, outputs and bad files."""
import re
import unittest

import yaml

from xr_support import EXAMPLES, SOURCE, FolderTest, frames_of, sending, xr

GOOD = """\
transactions:
  poll:
    id: 0x120
    mask: 0x7F0
    bytes: 4
    slots:
      speed: {bits: 8}
      notes: {kind: dynamic, bits: 24, slots: [one, two]}
nodes:
  panel: {reads: all}
  loco: {}
  old: {controller: plain, reads: speed}
rounds:
  - initiate: {panel: poll}
    replies:
      loco: {speed: 7, two: AB}
    expect:
      frames: 120#07F1ABFF
      errors: 0
      reads: {all: {speed: 7}, panel: {one: minislot, two: AB}}
"""


def changed(old, new):
    assert GOOD.count(old) == 1, old
    return GOOD.replace(old, new)


def with_fault(fault):
    return changed("    expect:", f"    faults: {fault}\n    expect:")


class Verdicts(unittest.TestCase):
    def test_the_five_applications_pass(self):
        self.assertEqual(len(EXAMPLES), 5)
        for path in EXAMPLES:
            result = xr(path)
            self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
            self.assertRegex(result.stdout, r"PASS: \d\d+ held, 0 failed")

    def test_the_coexistence_scenario_sends_the_examples_frames(self):
        produced = [frame for path in EXAMPLES for frame in frames_of(xr(path, "--log", "-").stdout)
                    if re.fullmatch(r"\w{3}#\w*", frame)]
        path = SOURCE / "conformance/scenarios/ft/4-xr-coexistence.yaml"
        steps = yaml.load(path.read_text(), yaml.BaseLoader)["steps"]
        listed = next(step["each"]["in"] for step in steps if "each" in step)
        sent = [one["id"][2:] + "#" + one["data"].replace(".", "") for one in listed]
        self.assertEqual(sent, list(dict.fromkeys(produced)))

    def test_the_manuals_example_prints_what_the_manual_shows(self):
        manual = (SOURCE / "docs/can-xr.md").read_text()
        example, output = re.search(r"```yaml\n(.*?)```.*?```text\n(.*?)```", manual, re.S).groups()
        self.assertEqual(xr("-", text=example).stdout, output)

    def test_each_kind_of_expectation_can_fail(self):
        cases = [
            (changed("07F1ABFF", "07F1ABFE"), "18:15: frames: expected 120#07F1ABFE; got"),
            (changed("120#07F1ABFF", "nothing"), "frames: expected nothing"),
            (changed("errors: 0", "errors: 1"), "errors: expected 1; got 0"),
            (changed("errors: 0", "bits: 1"), "bits: expected 1; got"),
            (changed("errors: 0", "separate-bits: 1"), "separate-bits: expected 1; got"),
            (changed("{speed: 7}", "{speed: 8}"), "speed, as old reads it: expected 8"),
            (changed("{speed: 7}", "{speed: [7, 7]}"), "expected 7 (0x07), then 7 (0x07); got"),
            (changed("minislot", "deferred"), "expected deferred; got minislot"),
            (changed("minislot", "empty"), "expected empty; got minislot"),
            (with_fault("{field: data, bit: 3, times: 3}"), "errors: expected 0; got 3"),
            (with_fault("{field: data, bit: 32}"), "the bit of a fault did not come"),
        ]
        self.assertEqual(xr("-", text=GOOD).returncode, 0)
        for text, message in cases:
            with self.subTest(message):
                result = xr("-", text=text)
                self.assertEqual(result.returncode, 1, result.stderr)
                self.assertIn(message, result.stdout)

    def test_a_frame_that_nobody_acknowledges_ends_the_run(self):
        result = xr("-", text="nodes: {a: , b: }\nrounds: {send: {a: '123#', b: '123#'}}")
        self.assertEqual(result.returncode, 1)
        self.assertIn("the errors do not stop", result.stdout)

    def test_an_overload_frame_is_shown_and_is_no_error(self):
        result = xr("-", text=with_fault("{field: intermission, level: dominant}"))
        self.assertEqual(result.returncode, 0)
        self.assertRegex(result.stdout, r"\(overload\) +00000011111111")

    def test_wide_slots_and_the_end_of_a_segment(self):
        text = """
            transactions:
              t: {id: 1, fd: true, bytes: 12, slots: {
                    wide: {bits: 84}, s: {kind: dynamic, bits: 12, slots: [first, second]}}}
            nodes: {a: {reads: all}, b: {}}
            rounds:
              initiate: {a: t}
              replies: {b: {wide: 0x123456789ABCDEF012345, first: 0x5A, second: empty}}
              expect:
                frames: 001##0123456789ABCDEF01234515A
                reads: {a: {wide: 0x0123456789ABCDEF012345, second: unreached}}
            """
        result = xr("-", text=text)
        self.assertIn("PASS: 3 held", result.stdout, result.stderr)


class Outputs(FolderTest):
    def test_the_log_has_candumps_format(self):
        frames = ["123#11AA", "00000123#R2", "7FF##1" + "5A" * 12, "123#0011223344556677_F"]
        result = xr("-", "--log", "-", text=sending(frames))
        self.assertEqual(frames_of(result.stdout), frames)
        self.assertRegex(result.stdout, r"^\(0000000000\.000\d{3}\) can0 123#11AA\n")

    def test_the_waveform_has_the_bits_of_the_vectors(self):
        rows = [line.split("\t") for line in (SOURCE / "vectors/can/frames.tsv").open()]
        identifier, _, _, data, bits, _ = next(row for row in rows if "OpenLCB AMD\n" in row)
        vcd = xr("-", "--vcd", "-", text=sending([f"{identifier}#{data}"])).stdout
        self.assertIn("$timescale 100 ns $end", vcd)
        code = re.search(r"\$var wire 1 (\S) bus \$end", vcd)[1]
        edges = re.findall(rf"#(\d+)\n([01]){code}", vcd)[1:]
        levels = "".join(level * ((int(end) - int(start)) // 80)
                         for (start, level), (end, _) in zip(edges, edges[1:]))
        self.assertEqual(levels, bits.rstrip("1"))

    def test_bad_usage_harms_no_file(self):
        example = self.folder / "example.yaml"
        example.write_text(GOOD)
        out = self.folder / "out"
        for arguments in ([], [example, example], [example, "--nope"], [out],
                          [example, "--log", example], [example, "--vcd", out, "--log", out],
                          [example, "--vcd", self.folder], [example, "--log", "/dev/full"]):
            with self.subTest(arguments):
                self.assertEqual(xr(*arguments).returncode, 2)
        self.assertEqual(example.read_text(), GOOD)
        self.assertFalse(out.exists())


class BadFiles(unittest.TestCase):
    CASES = [
        ("replies:", "replys:", "15:5: unknown key 'replys'; did you mean 'replies'?"),
        ("kind: dynamic", "kind: dinamic", "8:21: unknown kind 'dinamic'; did you mean 'dynamic'?"),
        ("{panel: poll}", "{panle: poll}", "unknown node 'panle'; did you mean 'panel'?"),
        ("{panel: poll}", "{panel: pol}", "unknown transaction 'pol'; did you mean 'poll'?"),
        ("speed: 7, two", "sped: 7, two", "unknown slot 'sped'; did you mean 'speed'?"),
        ("minislot", "minslot", "did you mean 'minislot'?"),
        ("{panel: poll}", "{old: poll}", "plain controller, which cannot initiate"),
        ("loco: {speed", "old: {speed", "plain controller, which cannot reply"),
        ("reads: speed", "implicit: poll", "a plain controller cannot initiate"),
        ("0x120", "0x800", "needs 'extended: true'"),
        ("bytes: 4", "bytes: 12", "with 'fd: true' also 12"),
        ("bytes: 4", "bytes: 3", "bits 8 to 31 lie beyond the data field, which has 24"),
        ("{bits: 8}", "{bits: 0}", "expected a number from 1 to 512"),
        ("{bits: 8}", "{}", "the key 'bits' is missing"),
        ("{bits: 8}", "{bits: 8, slots: x}", "only 'kind: dynamic'"),
        ("{bits: 8}", "{bits: 8, key-between: [panel, loco]}", "a key needs a shared slot"),
        ("{bits: 8}", "{bits: 8, kind: shared, key-between: loco}", "between two nodes"),
        ("{bits: 8}", "{bits: 8, kind: shared, key-between: [panel, old]}", "only the nodes of"),
        ("bits: 24", "at: 7, bits: 24", "overlap the slot 'speed'"),
        ("bits: 24", "bits: 4", "4 bits for each"),
        ("[one, two]", "[one, speed]", "already a slot called 'speed'"),
        ("  loco: {}", "  lo co: {}", "a name has up to 32 letters"),
        ("  loco: {}", "  loco: {ids: {poll: 0x130}}", "outside the transaction's id"),
        ("nodes:", "  more: {id: 0x121, bytes: 1, slots: {}}\nnodes:", "the same identifiers"),
        ("speed: 7, two", "speed: 256, two", "256 does not fit in 8 bits"),
        ("speed: 7, two", "speed: -1, two", "expected a number such as"),
        ("7, two: AB", "7, two: ABCDEF", "has room for 2 at most"),
        ("7, two: AB", "7, two: ABC", "expected hexadecimal bytes"),
        ("    expect:", "      panel: {speed: 1}\n    expect:", "'loco' already replies"),
        ("120#07F1ABFF", "120#7", "18:15: a classical frame has up to 8 bytes"),
        ("panel: {one", "old: {one", "add it to the node's 'reads'"),
        ("nodes:", "bit-rate: 0\nnodes:", "from 1000 to 1000000"),
        ("nodes:", "format: 2\nnodes:", "needs a newer one"),
    ]

    def check(self, text, message):
        with self.subTest(message):
            result = xr("-", text=text)
            self.assertEqual((result.returncode, result.stdout), (2, ""), result.stderr)
            self.assertRegex(result.stderr, r"^lccspec: .*:\d+:\d+: ")
            self.assertIn(message, result.stderr)

    def test_a_mistake_gets_its_place_and_cause(self):
        for old, new, message in self.CASES:
            self.check(changed(old, new), message)

    def test_files_of_the_wrong_shape_or_size(self):
        many = ", ".join(f"n{i}: {{}}" for i in range(33))
        self.check("- 1", "expected 'key: value' pairs")
        self.check("nodes: {a: {}}\nrounds: {}", "a bus needs two nodes")
        self.check(f"nodes: {{{many}}}\nrounds: {{}}", "at most 32 nodes")
        self.check("nodes: {a: , b: }\nrounds: []", "1 to 1000 rounds")
        self.check("nodes: {a: , b: }\nrounds: {initiate: {a: x}}", "defines no transaction")


if __name__ == "__main__":
    unittest.main()
