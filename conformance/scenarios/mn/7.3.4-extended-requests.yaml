id: mn/extensibility/answers-extended-requests
title: Requests with more data than the standard gives them are answered, interleaved ones too
covers: [MN-7.3.4-a]
steps:
  # First as they are, so that a node that never answers them fails only that.
  - send: [ProtocolSupportInquiry, VerifyNodeAddressed]
  - expect:
      - {frame: ProtocolSupportReply, proves: MN-3.4.3-a}
      - {frame: VerifiedNode, proves: MN-3.4.2-a}
  # The technical note lets a node answer what it does not understand with an error.
  - each:
      with: size
      in: [1, 6, 7, 18]
      may-sample: true
      steps:
        - send: {frame: ProtocolSupportInquiry, data: 0x00 times $size}
        - expect: {frame: Reply, to: tester}
  - send: {frame: VerifyNodeAddressed, from: tester3, data: [dut.id, 0x00]}
  - expect: {one-of: [VerifiedNode, {frame: Reply, to: tester3}]}
  - send:
      - {frame: ProtocolSupportInquiry, from: tester2, part: first, data: 0x00 times 6}
      - {frame: ProtocolSupportInquiry, from: tester5, part: first, data: 0x00 times 6}
      - {frame: ProtocolSupportInquiry, from: tester2, part: last, data: 0x00}
      - {frame: ProtocolSupportInquiry, from: tester5, part: last, data: 0x00}
  - expect: [{frame: Reply, to: tester2}, {frame: Reply, to: tester5}]
