id: ft/format/ignores-top-bit-in-collisions
title: A frame whose top header bit is 0 collides like any other
covers: [FT-4-g]
each:
  intruder: [AMD, EventReport]
steps:
  # Each comes first with the bit set, so that a node that never reacts to it fails only that.
  - send: {frame: $intruder, from: dut.alias}
  - expect: {frame: AMR, from: dut.alias, proves: FT-6.2.5-b}
  - reserving
  - send: {frame: $intruder, from: dut.tentative, while: reserving}
  - call: {expect-restart: {proves: FT-6.2.1-e}}
  - reserving
  - send: {frame: $intruder, from: dut.tentative, top-bit: 0, while: reserving}
  - call: {expect-restart: {proves: FT-4-g}}
  - ready
  - send: {frame: $intruder, from: dut.alias, top-bit: 0}
  - expect: {frame: AMR, from: dut.alias}
