id: ft/collision/gives-up-alias
title: A Permitted node releases an alias that another node is using
covers: [FT-6.2.5-b, FT-6.2.4-a]
each:
  intruder:
    - RID
    - AMD
    - AME
    - AMR
    - EIR2
    - InitializationComplete
    - VerifyNodeGlobal
    - VerifiedNode
    - {frame: Message, mti: 0x030}
    - EventReport
    - {frame: ProtocolSupportInquiry, to: tester2}
    - {frame: OIR, to: stranger, fields: {error: 0x1043, rejected: 0x048}}
    - {frame: DatagramOnly, to: tester2, data: 0x7F}
    - {frame: DatagramMiddle, to: stranger, data: 0x7F times 8}
    - {frame: StreamData, to: tester2, data: 0x01}
steps:
  - send: {frame: $intruder, from: dut.alias}
  - expect: {frame: AMR, from: dut.alias, data: dut.id}
