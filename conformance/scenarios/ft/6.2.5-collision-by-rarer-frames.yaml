id: ft/collision/sees-every-frame
title: Frames that a node's reassembly or filters take first are collisions too
covers: [FT-6.2.5-b]
each:
  intruder:
    - {frame: AME, data: dut.id}
    - {frame: DatagramFirst, to: stranger, data: 0x7F times 8}
    - {frame: DatagramLast, to: dut.alias, data: 0x7F}
    - {frame: Message, mti: 0x048, to: dut.alias, part: middle, data: counting 6}
    - {frame: Message, mti: 0x048, to: stranger, part: last}
    - {frame: Raw, header: 0x18030000}
    - {frame: Raw, header: 0x1E030000}
steps:
  - send: {frame: $intruder, from: dut.alias}
  - expect: {frame: AMR, from: dut.alias, data: dut.id}
