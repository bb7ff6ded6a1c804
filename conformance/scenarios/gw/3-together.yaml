id: gw/sequence/together
title: Frames that arrive interleaved leave one message at a time
covers: [GW-3-b]
steps:
  - not-applicable: {when: dut.bridge, because: A bridge passes frames unchanged and has no proxies.}
  - send:
      - {frame: EventPayloadFirst, from: far, data: 01.00.00.00.00.00.FF.F8}
      - {frame: EventPayloadFirst, from: far2, data: 01.00.00.00.00.00.FF.F8}
      - {frame: EventPayloadLast, from: far, data: 0x11}
      - {frame: EventPayloadLast, from: far2, data: 0x22}
  - repeat:
      times: 2
      steps:
        - expect: {frame: EventPayloadFirst, from: anyone, within: 3s}
        - expect:
            within: 3s
            one-of:
              - {frame: EventPayloadLast, from: anyone}
              - {frame: EventPayloadFirst, from: anyone, fail: A second message began before the first had ended.}
