id: gw/sequence/overlap
title: Messages of several frames from two nodes overlap, and each arrives whole
covers: [GW-3-a]
steps:
  - not-applicable: {because: Both links of this gateway carry CAN frames., proves: EV-7-d}
  - manual: far
  - call:   {find-proxy: {of: far}}
  - send:
      - {frame: Message, mti: 0xE48, to: far.proxy, part: first, data: 0x11 times 6}
      - {frame: Message, mti: 0xE48, from: tester2, to: far.proxy, part: first, data: 0x22 times 6}
      - {frame: Message, mti: 0xE48, to: far.proxy, part: last, data: 0x11}
      - {frame: Message, mti: 0xE48, from: tester2, to: far.proxy, part: last, data: 0x22}
  - expect:
      - {frame: Message, mti: 0xE48, from: tester.proxy, to: far, data: 0x11 times 7, within: 3s}
      - {frame: Message, mti: 0xE48, from: tester2.proxy, to: far, data: 0x22 times 7, within: 3s}
  - send:
      - {frame: EventPayloadFirst, from: far, data: 01.00.00.00.00.00.FF.F8}
      - {frame: EventPayloadFirst, from: far2, data: 01.00.00.00.00.00.FF.F8}
      - {frame: EventPayloadMiddle, from: far, data: 0x11 times 8}
      - {frame: EventPayloadLast, from: far2, data: 0x22}
      - {frame: EventPayloadLast, from: far, data: 0x11}
  - expect:
      - {frame: EventWithPayload, from: far.proxy, data: [01.00.00.00.00.00.FF.F8, 0x11 times 9], within: 3s}
      - {frame: EventWithPayload, from: far2.proxy, data: [01.00.00.00.00.00.FF.F8, 0x22], within: 3s}
