id: mn/addressing/ignores-requests-for-others
title: Requests that name or address another node, if only by one bit, get no answer
covers: [MN-3.4.2-d, MN-3.4.3-c, MN-3.5.1-b]
# Testers that ask this node nothing else, so that no lost or late frame can explain an answer.
steps:
  - sweep:
      with: bit
      over: 0..47
      steps:
        - send: {frame: VerifyNodeGlobal, data: dut.id ^ (1 << bit)}
  - sweep:
      with: bit
      over: 0..11
      where: unused (dut.alias ^ (1 << bit))
      steps:
        - let: {other: dut.alias ^ (1 << bit)}
        - send: &requests
            - {frame: VerifyNodeAddressed, to: other}
            - {frame: ProtocolSupportInquiry, from: tester4, to: other}
            - {frame: Message, mti: 0x048, from: tester5, to: other}
            - {frame: Datagram, data: 0x7F, to: other}
  - let: {other: tester2.alias}
  - send: *requests
  - let: {other: tester3.alias}
  - send: *requests
  - send:
      - {frame: VerifyNodeAddressed, to: stranger, data: dut.id}
      - {frame: ProtocolSupportInquiry, from: tester4, to: stranger, data: dut.alias times 7}
      - {frame: Message, mti: 0x048, from: tester5, to: stranger, data: dut.alias times 7}
      - {frame: Datagram, to: stranger, data: [0x7F, dut.alias times 9]}
      - {frame: StreamData, to: stranger, data: dut.alias}
      - {frame: NodeInfoRequest, to: stranger}
      - {frame: OIR, to: stranger, fields: {error: 0x2020, rejected: 0x668}}
  - forbid:
      any-of:
        - {frame: VerifiedNode, proves: MN-3.4.2-d}
        - {frame: ProtocolSupportReply, proves: MN-3.4.3-c}
        - {frame: Reply, to: tester, proves: MN-3.5.1-b}
        - {frame: Reply, to: tester4, proves: MN-3.5.1-b}
        - {frame: Reply, to: tester5, proves: MN-3.5.1-b}
