id: ft/reserve/restarts-on-error-in-first-cid
title: A bus error in CID7 restarts the reservation
covers: [FT-6.2.1-f]
steps:
  - reserving
  - fault: tx-error 17000000/1F000000
  - send: {frame: RID, from: dut.tentative, while: reserving}
  # A CID7 that is sent again is a restart, so only going on without one is wrong.
  - expect:
      within: boot
      one-of:
        - CID7
        - frame: CID6
          where: dut.keeps_spares == 0
          fail: The node went on with a reservation whose CID7 met an error.
  - logged-in
