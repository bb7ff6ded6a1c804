id: ft/enquiry/silent-while-inhibited
title: While it reserves an alias, the node answers no enquiry
covers: [FT-6.2.3-d, FT-5-b]
steps:
  - reserving
  - send:
      - {frame: AME, while: reserving}
      - {frame: AME, data: dut.id, while: reserving}
      - {frame: VerifyNodeGlobal, while: reserving}
      - {frame: VerifyNodeGlobal, data: dut.id, while: reserving}
      - {frame: VerifyNodeAddressed, to: dut.tentative, while: reserving}
      - {frame: ProtocolSupportInquiry, to: dut.tentative, while: reserving}
      - {frame: Message, mti: 0x048, to: dut.tentative, while: reserving}
      - {frame: Datagram, data: 0x7F, to: dut.tentative, while: reserving}
  - expect:
      within: boot
      one-of:
        - {frame: RID, from: dut.tentative, proves: FT-6.2.5-e}
        - {frame: AMD, from: dut.tentative, fail: The node sent AMD before its reservation was over.}
        - {frame: Reply, from: dut.tentative, fail: The node replied while Inhibited., proves: FT-5-b}
