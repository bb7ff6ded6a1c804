id: ft/collision/defends-alias
title: A CID from the node's alias gets RID, each time, and the node keeps the alias
covers: [FT-6.2.5-a]
steps:
  - each:
      with: check
      in:
        - CID7
        - CID7
        - CID6
        - CID5
        - CID4
        # A node of the same maker shares the top slices.
        - {frame: CID7, slice: dut.id >> 36}
        - {frame: CID6, slice: (dut.id >> 24) & 0xFFF}
        - {frame: CID5, slice: (dut.id >> 12) & 0xFFF}
        - {frame: CID4, slice: dut.id & 0xFFF}
        - {frame: CID7, slice: 0x000}
        - {frame: CID4, slice: 0x701}
        - {frame: CID5, slice: 0xFFF}
      steps:
        - send: {frame: $check, from: dut.alias}
        - expect:
            one-of:
              - {frame: RID, from: dut.alias}
              - {frame: AMR, from: dut.alias, fail: The node gave up its alias and did not defend it.}
  - let: {kept: dut.alias}
  - send: {frame: AME, data: dut.id}
  - expect:
      one-of:
        - {frame: AMD, from: kept, proves: FT-6.2.3-a}
        - {frame: AMD, fail: The node defended its alias and then left it.}
        - {frame: AMR, fail: The node defended its alias and then left it.}
