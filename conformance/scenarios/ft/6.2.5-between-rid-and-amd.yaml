id: ft/collision/between-rid-and-amd
title: Between RID and AMD, the node defends its alias against CID and drops it for a message
covers: [FT-6.2.5-c, FT-6.2.5-a]
steps:
  - call: pause-between-rid-and-amd
  - let: {held: dut.tentative}
  - send: {frame: CID7, from: held}
  - expect: {frame: RID, from: held, proves: FT-6.2.5-a}
  - if: {is: dut.permitted, then: [stop]}
  - send: {frame: EventReport, from: held}
  - expect:
      optional: true
      within: 2s
      one-of:
        - CID7
        # An AMD that was already on its way is a collision like any other.
        - {frame: AMD, from: held, then: [expect: {frame: AMR, from: held}]}
