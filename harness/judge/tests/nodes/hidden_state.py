#!/usr/bin/env python3
"""The example node with bugs that show only in some states: hidden_state.py NAME..."""
import sys

import node
from node import State

BUGS = sys.argv[1:]
UNKNOWN_MTI = 0x048


class Stateful(node.Node):
    logins = verifies = 0
    spoiled = deaf = False

    def reserve(self):
        super().reserve()
        self.logins += 1

    def receive(self, header, data):
        if "deaf-on-unknown-mti" in BUGS and header >> 12 == 0x19000 | UNKNOWN_MTI:
            print("assertion failed: mti", file=sys.stderr, flush=True)
            self.deaf = True
        if not self.deaf:
            super().receive(header, data)

    def on_addressed(self, mti, source):
        self.verifies += mti == node.VERIFY_ADDRESSED
        if mti == node.VERIFY_ADDRESSED and "verifies-16-times" in BUGS and self.verifies > 16:
            return
        super().on_addressed(mti, source)

    def reject(self, mti, source):
        if not (self.spoiled or "rejects-low-askers" in BUGS and source >= 0x800
                or "rejects-on-first-login" in BUGS and self.logins > 1):
            super().reject(mti, source)


device = Stateful()
for line in map(str.strip, sys.stdin):
    if line.startswith("tick "):
        device.tick(int(line[5:]))
    elif line.startswith(":X") and "N" in line:
        header, data = line[2:-1].split("N")
        device.receive(int(header, 16), bytes.fromhex(data))
    elif line.startswith(":X"):
        device.spoiled |= "remote-ends-rejections" in BUGS
    print("idle", device.reserved_at if device.state is State.INHIBITED else "never", flush=True)
