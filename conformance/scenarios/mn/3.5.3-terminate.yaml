id: mn/errors/recovers-after-terminate
title: After Terminate Due to Error in the middle of a message, the next request is answered
covers: [MN-3.5.3-b]
steps:
  # First on their own, so that a node that never answers them fails only that.
  - send: [ProtocolSupportInquiry, {frame: Message, mti: 0x349, data: counting 8}]
  - expect:
      - {frame: ProtocolSupportReply, proves: MN-3.4.3-a}
      - {frame: OIR, fields: {rejected: 0x349}, proves: MN-3.5.1-a}
  - repeat:
      times: 2
      may-sample: true
      steps:
        - send: {frame: Message, mti: 0x048, part: first, data: counting 6}
        - send: {frame: TerminateDueToError, fields: {error: 0x2000, rejected: 0x048}}
        - send: {frame: ProtocolSupportInquiry}
        - expect: {frame: ProtocolSupportReply, to: tester}
        - send: {frame: Message, mti: 0x349, data: counting 8}
        - expect: {frame: OIR, to: tester, fields: {rejected: 0x349}}
