id: ft/reserve/restarts-at-the-last-moment
title: A conflict restarts the reservation in the last millisecond of the wait too
covers: [FT-6.2.1-e]
steps:
  - each:
      with: intruder
      in: [RID, CID2]
      steps:
        - reserving
        - wait: 198ms
        - send: {frame: $intruder, from: dut.tentative, while: reserving}
        - call: expect-restart
  - logged-in
  - not-tested:
      unless: bench.virtual
      because: The conflict came as late as this link allows, and not in the wait's last millisecond.
      remedy: "Run the stack through lockstep:."
