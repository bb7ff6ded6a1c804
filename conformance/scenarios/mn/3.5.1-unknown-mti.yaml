id: mn/reject/unknown-addressed
title: An unknown addressed message gets OIR with an error code and then its MTI
covers: [MN-3.5.1-a, MN-3.3.4-a, MN-3.5.5-a, MN-3.5.5-b, MN-3.1.1-a]
steps:
  - each:
      with: content
      in: [[], [], counting 1, counting 6]
      may-sample: true
      steps:
        - send: {frame: Message, mti: 0x048, data: $content}
        - expect: {frame: OIR, to: tester, save: {code: error, mti: rejected, extra: detail}}
        - fail:
            when: (code == 0x048) and (mti != 0x048)
            because: The error code and the MTI are swapped.
            proves: MN-3.3.4-a
        - fail: {unless: mti == 0x048, because: The OIR does not hold the rejected MTI., proves: MN-3.3.4-a}
  - not-applicable: {unless: length extra, because: Its OIR has no extra bytes., proves: MN-3.3.4-c}
  # Six at once, each with an MTI of its own.
  - send:
      - {frame: Message, mti: 0x048, from: tester}
      - {frame: Message, mti: 0x349, from: tester2}
      - {frame: Message, mti: 0x6CA, from: tester3}
      - {frame: Message, mti: 0xB0B, from: tester4}
      - {frame: Message, mti: 0xE98, from: tester5}
      - {frame: Message, mti: 0xFFB, from: tester6}
  - expect:
      - {frame: OIR, to: tester, fields: {rejected: 0x048}}
      - {frame: OIR, to: tester2, fields: {rejected: 0x349}}
      - {frame: OIR, to: tester3, fields: {rejected: 0x6CA}}
      - {frame: OIR, to: tester4, fields: {rejected: 0xB0B}}
      - {frame: OIR, to: tester5, fields: {rejected: 0xE98}}
      - {frame: OIR, to: tester6, fields: {rejected: 0xFFB}}
