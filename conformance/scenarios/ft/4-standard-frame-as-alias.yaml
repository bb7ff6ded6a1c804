id: ft/format/standard-id-is-no-alias
title: A standard frame whose ID equals the node's alias is no collision
covers: [FT-4-b]
steps:
  # First on its own, so that a node that never answers it fails only that.
  - send: {frame: AME, data: dut.id}
  - expect: {frame: AMD, proves: FT-6.2.3-a}
  # An alias that fits in 11 bits.
  - call: {steer-to-alias: {mask: 0x800, bits: 0x000, tries: 16}}
  - send: {frame: Standard, id: dut.tentative & 0x7FF, while: reserving}
  - expect: {frame: RID, from: dut.tentative, within: boot}
  - ready
  - send: {frame: Standard, id: dut.alias & 0x7FF}
  - send: {frame: Standard, id: dut.alias & 0x7FF, data: stranger.id}
  - send: {frame: AME, data: dut.id}
  - expect:
      one-of:
        - {frame: AMD, from: dut.alias}
        - {frame: AMR, fail: The node gave up its alias for a standard frame.}
