id: ft/reserve/restarts-on-transmit-error
title: A bus error in any frame of the reservation restarts it
covers: [FT-6.2.1-f]
each:
  header: [16000000/1F000000, 15000000/1F000000, 14000000/1F000000, 10700000/1FFFF000]
steps:
  # The conflict starts a new reservation, and that one meets the error.
  - reserving
  - fault: tx-error $header
  - send: {frame: RID, from: dut.tentative, while: reserving}
  - expect: {frame: CID7, within: boot, proves: FT-6.2.1-e, save: {spoiled: from}}
  - if:
      is: dut.keeps_spares
      then:
        # The error may have met a spare's reservation, so only a restart tells anything.
        - expect:
            frame: CID7
            within: 3s
            then: [logged-in, stop]
            otherwise: [not-tested: The node reserves several aliases at once.]
  - expect:
      within: boot
      one-of:
        - CID7
        - {frame: AMD, from: spoiled, fail: The node defined an alias whose reservation had met a bus error.}
  - logged-in
