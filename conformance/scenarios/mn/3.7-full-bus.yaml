id: mn/timing/answers-on-full-bus
title: Requests on a full bus are all answered in time
covers: [MN-3.7-a]
steps:
  # First on a quiet bus, so that a node that never answers one of them fails only that.
  - send: [{frame: AME, data: dut.id}, VerifyNodeGlobal, {frame: CID7, from: dut.alias}]
  - send: [ProtocolSupportInquiry, {frame: Message, mti: 0x048}]
  - expect:
      - {frame: OIR, proves: MN-3.5.1-a}
      - {frame: AMD, proves: FT-6.2.3-a}
      - {frame: VerifiedNode, proves: MN-3.4.2-b}
      - {frame: RID, from: dut.alias, proves: FT-6.2.5-a}
      - {frame: ProtocolSupportReply, proves: MN-3.4.3-a}
  # Every other frame has a low priority, so the node can always win the bus.
  - repeat:
      times: 100
      steps: &load
        - send: {frame: EventReport, from: tester5}
        - send: {frame: DatagramOnly, from: tester6, to: stranger, data: 0x7F times 8}
  - send: [{frame: AME, data: dut.id}, VerifyNodeGlobal, {frame: CID7, from: dut.alias}]
  - expect: {frame: AMD, meanwhile: true}
  - expect: {frame: VerifiedNode, meanwhile: true}
  - expect: {frame: RID, from: dut.alias, meanwhile: true}
  # The monitor times the replies to these; waiting for them here would empty the bus.
  - repeat:
      times: 6
      steps:
        - repeat: {times: 30, steps: *load}
        - send: {frame: ProtocolSupportInquiry, from: tester2}
        - repeat: {times: 30, steps: *load}
        - send: {frame: Message, mti: 0x048, from: tester3}
  - repeat:
      times: 6
      steps:
        - expect: [{frame: ProtocolSupportReply, to: tester2}, {frame: OIR, to: tester3}]
  - send: ProtocolSupportInquiry
  - expect: {frame: ProtocolSupportReply, to: tester}
  - not-tested:
      unless: bench.fills_bus
      because: The link is too slow to fill the bus.
      remedy: Use SocketCAN, or a serial adapter with baud=460800 or more.
