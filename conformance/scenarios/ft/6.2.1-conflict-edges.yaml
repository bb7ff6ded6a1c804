id: ft/reserve/restarts-at-the-last-moment
title: A conflict restarts the reservation in the last millisecond of the wait too
covers: [FT-6.2.1-e]
steps:
  - not-applicable: {unless: bench.virtual, because: Only a virtual clock can place a frame so exactly.}
  - each:
      with: intruder
      in: [RID, CID2]
      steps:
        - reserving
        - wait: 198ms
        - send: {frame: $intruder, from: dut.tentative, while: reserving}
        - call: expect-restart
  - logged-in
