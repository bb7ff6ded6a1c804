id: ft/collision/before-permitted
title: A reserved alias that another node uses before the AMD is not taken into use
covers: [FT-6.2.5-c]
steps:
  - call: pause-between-rid-and-amd
  - send: {frame: AMD, from: dut.tentative}
  - expect:
      optional: true
      within: 2s
      one-of:
        - {frame: CID7, from: dut.tentative}
        # An AMD that was already on its way is a collision like any other.
        - {frame: AMD, from: dut.tentative, then: [expect: {frame: AMR, from: dut.tentative}]}
