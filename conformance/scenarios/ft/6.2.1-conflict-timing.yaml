id: ft/reserve/restarts-at-any-moment
title: A conflict restarts the reservation between the CID frames and at the end of the wait
covers: [FT-6.2.1-e]
steps:
  - each:
      with: moment
      in:
        - [reserving: CID7]
        - [reserving: CID5]
        - [reserving: CID4, wait: 180ms]
      steps:
        - do: $moment
        - send: {frame: RID, from: dut.tentative, while: reserving}
        - call: expect-restart
  - logged-in
