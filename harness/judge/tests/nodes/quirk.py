#!/usr/bin/env python3
"""The example node with one behaviour of a real stack added.

    lccspec run --dut 'lockstep:python3 quirk.py NAME'
"""
import os
import sys

import node
from node import State

QUIRK = sys.argv[1]
if QUIRK in ("new-id-each-start", "zero-id"):
    node.NODE_ID = 0 if QUIRK == "zero-id" else 0x02010D4C0000 | os.getpid() & 0xFFFF
    node.ID_BYTES = node.NODE_ID.to_bytes(6, "big")
PRODUCED, CONSUMED = node.ID_BYTES + b"\0\1", node.ID_BYTES + b"\0\2"
FLAGS = {"lists-no-consumer": 0x04, "simple-without-oir": 0x80,
         "rejects-each-datagram-frame": 0x40}.get(QUIRK, 0)


class Quirky(node.Node):
    deaf = no_control = False

    def odd_frame(self, line):
        if QUIRK == "dies-on-odd-frame":
            sys.exit(1)
        if QUIRK == "standard-frame-ends-defence" and line[1] == "S" \
                and int(line[2:5], 16) == self.alias:
            self.no_control = True

    def reserve(self):
        super().reserve()
        if QUIRK == "free-running-timer":
            self.reserved_at = (self.now // 800_000 + 1) * 800_000

    def next_alias(self):
        alias = super().next_alias()
        return alias & 0x7FF or 1 if QUIRK == "standard-frame-ends-defence" else alias

    def tick(self, now):
        before = self.state
        super().tick(now)
        if QUIRK == "lists-no-consumer" and before is State.INHIBITED \
                and self.state is State.PERMITTED:
            self.send_message(0x547, PRODUCED)
            self.send_message(0x4C7, CONSUMED)

    def receive(self, header, data):
        top, middle, source = header >> 24 & 15, header >> 12 & 0xFFF, header & 0xFFF
        permitted = self.state is State.PERMITTED
        self.deaf |= QUIRK == "deaf-after-odd-ame" and (top, middle) == (0, node.AME) \
            and len(data) not in (0, 6)
        self.deaf |= QUIRK == "deaf-after-empty-stream-frame" and top == 15 and not data
        if self.deaf or self.no_control and top < 8:
            return
        if QUIRK == "verified-while-reserving" and self.state is State.INHIBITED \
                and (top, middle) == (9, 0x490) and source != self.alias:
            self.send_message(node.VERIFIED, node.ID_BYTES)
        if QUIRK == "cid1-taken-for-ame" and permitted and (top, middle) == (1, node.AME) \
                and source != self.alias:
            self.send(node.AMD, node.ID_BYTES)
        if QUIRK == "rejects-each-datagram-frame" and permitted and 10 <= top <= 13 \
                and middle == self.alias != source != 0:
            error = 0x1000 if top < 12 else 0x2040
            return self.send_message(0xA48, (source << 16 | error).to_bytes(4, "big"))
        if QUIRK == "zero-means-no-alias" and permitted \
                and (top, middle) == (9, node.SUPPORT_INQUIRY):
            if source == 0:
                return self.send_message(node.SUPPORT_REPLY, b"\x54\x18" + bytes(4))
            if data == bytes(2):
                return self.on_addressed(node.SUPPORT_INQUIRY, source)
        super().receive(header, data)

    def on_message(self, mti, source, data):
        if QUIRK == "lists-no-consumer":
            if mti == 0x970 or (mti, data) == (0x914, PRODUCED):
                self.send_message(0x547, PRODUCED)
            if (mti, data) == (0x8F4, CONSUMED):
                self.send_message(0x4C7, CONSUMED)
        super().on_message(mti, source, data)

    def on_addressed(self, mti, source):
        if mti == node.SUPPORT_INQUIRY:
            self.send_message(node.SUPPORT_REPLY, source.to_bytes(2, "big") + bytes([FLAGS]))
        elif QUIRK == "lists-no-consumer" and mti == 0x968:
            self.send_message(0x547, PRODUCED)
        elif QUIRK == "rejects-each-datagram-frame" and mti in (0xA28, 0xA48):
            pass
        elif QUIRK == "assigned-mti-as-ffff" and mti == 0x948:
            self.reject(0xFFFF, source)
        elif QUIRK == "rejects-oir" and mti == node.REJECTED:
            self.reject(mti, source)
        else:
            super().on_addressed(mti, source)

    def reject(self, mti, source):
        if QUIRK == "oir-without-mti":
            self.send_message(node.REJECTED, (source << 16 | 0x1040).to_bytes(4, "big"))
        elif QUIRK != "simple-without-oir":
            super().reject(mti, source)


device = Quirky()
for line in map(str.strip, sys.stdin):
    if line.startswith("tick "):
        device.tick(int(line[5:]))
    elif line.startswith(":X") and "N" in line:
        header, data = line[2:-1].split("N")
        device.receive(int(header, 16), bytes.fromhex(data))
    elif line.startswith(":"):
        device.odd_frame(line)
    print("idle", device.reserved_at if device.state is State.INHIBITED else "never", flush=True)
