"""sigrok's CAN decoder must read our waveforms to the frames of our log.

Left out are the frames that its decoder (libsigrokdecode 0.5.3) cannot read; see docs/can-xr.md.
"""
import json
import os
import random
import re
import shutil
import subprocess
import sys
import unittest

import yaml

from xr_support import EXAMPLES, FolderTest, frames_of, sending, xr


def parse(frame):
    identifier, flags, body = re.fullmatch(r"(\w+)#(#\d)?(\w*)", frame).groups()
    return {"id": int(identifier, 16), "extended": len(identifier) == 8, "fd": flags is not None,
            "remote": body == "R", "data": "" if body == "R" else body.lower()}


def decode(vcd, rates):
    decoder = "can:can_rx=bus:nominal_bitrate={}:fast_bitrate={}".format(*rates)
    output = subprocess.run(["sigrok-cli", "-i", vcd, "-P", decoder, "-A", "can=fields"],
                            capture_output=True, text=True, check=True, timeout=300).stdout
    frames = []
    for text in output.split("Start of frame")[1:]:
        extended = "extended frame" in text
        name = "Full Identifier" if extended else "Identifier"
        frames.append({"id": int(re.search(name + r": (\d+)", text)[1]), "extended": extended,
                       "fd": "Flexible data format: 1" in text,
                       "remote": "remote frame" in text and "Flexible data format: 1" not in text,
                       "data": "".join(re.findall(r"Data byte \d+: 0x(\w\w)", text))})
    return frames


def random_frames(count):
    rng = random.Random(7)
    for _ in range(count):
        identifier = rng.choice([f"{rng.getrandbits(11):03X}", f"{rng.getrandbits(29):08X}"])
        kind = rng.choice(["#", "#", "#R", "##0", "##1", "##2"])
        lengths = {"#": range(9), "#R": [0]}.get(kind, [*range(9), 12, 16, 20, 24, 32, 48, 64])
        data = bytes(rng.choice([0, 255, rng.getrandbits(8)]) for _ in range(rng.choice(lengths)))
        yield identifier + kind + data.hex()


class Sigrok(FolderTest):
    def check(self, example, rates=(125000, 500000)):
        vcd = self.folder / "bus.vcd"
        result = xr("-", "--vcd", vcd, "--log", "-", text=example)
        self.assertEqual(result.returncode, 0, result.stderr)
        ours = [parse(frame) for frame in frames_of(result.stdout)]
        self.assertTrue(ours)
        self.assertEqual(decode(vcd, rates), ours)

    def test_the_examples(self):
        for path in EXAMPLES:
            with self.subTest(path.name):
                example = yaml.load(path.read_text(), yaml.BaseLoader)
                # The decoder knows no error frames.
                example["rounds"] = [one for one in example["rounds"] if "faults" not in one]
                self.check(json.dumps(example))

    def test_random_frames_of_every_format(self):
        self.check(sending(random_frames(80)))

    def test_other_bit_rates(self):
        settings = "bit-rate: 500000\ndata-bit-rate: 2000000"
        self.check(sending(random_frames(12), settings), (500000, 2000000))


if __name__ == "__main__":
    if shutil.which("sigrok-cli") is None:
        print("sigrok-cli is not installed")
        sys.exit(1 if os.environ.get("CI") else 77)
    unittest.main()
