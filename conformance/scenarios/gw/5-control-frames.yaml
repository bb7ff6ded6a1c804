id: gw/segments/control-frames
title: Control frames stay on their segment
covers: [GW-5-a]
steps:
  - not-applicable: {when: dut.bridge, because: A bridge passes frames unchanged and has no proxies.}
  - send:
      - {frame: CID7, from: stranger.alias, on: a, slice: 0xFBC}
      - {frame: CID7, from: stranger.alias, on: b, slice: 0xFBD}
      - {frame: EIR0, from: tester}
      - {frame: EIR0, from: far}
  - forbid:
      any-of:
        - {frame: CID7, from: anyone, on: b, slice: 0xFBC}
        - {frame: CID7, from: anyone, on: a, slice: 0xFBD}
        - {frame: EIR0, from: anyone, on: b, data: tester.id}
        - {frame: EIR0, from: anyone, on: a, data: far.id}
      even-unasked: true
  - call:   {find-proxy: {of: far}}
