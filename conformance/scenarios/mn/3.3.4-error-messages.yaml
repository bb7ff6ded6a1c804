id: mn/errors/accepts-error-messages
title: OIR and Terminate Due to Error of any length and code are accepted without a reply
covers: [MN-3.3.4-b, MN-3.3.5-b, MN-3.5.5-c]
steps:
  - sweep:
      with: count
      over: [0..7, 68]
      steps:
        - let: {content: [10.43.08.28, counting 64]}
        - send: {frame: OIR, from: tester, data: content first count}
        - send: {frame: TerminateDueToError, from: tester2, data: content first count}
  - each:
      with: code
      in: [0x0000, 0x1000, 0x2000, 0x2020, 0x1F43, 0x10F0, 0x3000, 0x70FF, 0x8000, 0xFFFF]
      steps:
        - send: {frame: OIR, from: tester3, fields: {error: $code, rejected: 0x668}}
        - send: {frame: TerminateDueToError, from: tester3, fields: {error: $code, rejected: 0x668}}
  - forbid:
      any-of:
        - {frame: Reply, to: tester, proves: MN-3.3.4-b}
        - {frame: Reply, to: tester2, proves: MN-3.3.5-b}
        - {frame: Reply, to: tester3, proves: MN-3.5.5-c}
        - AMR
