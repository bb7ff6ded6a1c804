id: ft/reserve/restarts-on-any-frame
title: Every kind of frame from the tentative alias restarts the reservation
covers: [FT-6.2.1-e, FT-5-b, FT-6.3-a]
steps:
  - each:
      with: intruder
      in:
        - RID
        - AMD
        - AME
        - {frame: AME, data: dut.id}
        - AMR
        - EIR0
        - EIR3
        - CID7
        - CID6
        - CID5
        - CID4
        - {frame: CID7, slice: dut.id >> 36}
        - {frame: CID4, slice: dut.id & 0xFFF}
        - CID3
        - CID1
        - InitializationComplete
        - VerifyNodeGlobal
        - VerifiedNode
        - EventReport
        - {frame: Message, mti: 0x030}
        - {frame: ProtocolSupportInquiry, to: tester2}
        - {frame: ProtocolSupportInquiry, to: dut.tentative}
        - {frame: OIR, to: stranger, fields: {error: 0x1043, rejected: 0x048}}
        - {frame: DatagramOnly, to: tester2, data: 0x7F}
        - {frame: DatagramMiddle, to: stranger, data: 0x7F times 8}
        - {frame: DatagramFirst, to: stranger, data: 0x7F times 8}
        - {frame: DatagramLast, to: dut.tentative, data: 0x7F}
        - {frame: Message, mti: 0x048, to: dut.tentative, part: middle, data: counting 6}
        - {frame: Message, mti: 0x048, to: stranger, part: last}
        - {frame: Raw, header: 0x18030000}
        - {frame: Raw, header: 0x1E030000}
        - {frame: StreamData, to: stranger, data: 0x01}
      steps:
        - reserving
        - send: {frame: $intruder, from: dut.tentative, while: reserving}
        # The monitor sees to it that the new reservation is whole, with the full wait.
        - expect:
            optional: true
            within: 2s
            one-of:
              - CID7
              - {frame: RID, from: dut.tentative, fail: The node sent RID for an alias that it had not yet reserved.}
              - {frame: AMR, from: dut.tentative, fail: The node sent AMR while Inhibited., proves: FT-5-b}
  - logged-in
