id: ft/reserve/waits-200ms
title: A retry, too, waits 200 ms from its own CID4, whenever it starts and however busy the bus
covers: [FT-6.2.1-c, FT-6.2.1-a]
each:
  # Uneven, to meet a tick counter at different phases.
  conflict_after: [33ms, 71ms]
steps:
  - reserving
  - wait: $conflict_after
  - send: {frame: RID, from: dut.tentative, while: reserving}
  # These win arbitration against a CID, and so hold the retry's frames back.
  - repeat: {times: 20, steps: [send: {frame: AMD, from: tester2}]}
  - logged-in: {proves: FT-6.2.1-e}
