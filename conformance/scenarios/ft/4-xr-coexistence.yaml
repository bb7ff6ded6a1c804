id: ft/format/coexists-with-xr
title: The node keeps answering while CAN XR transactions on standard IDs share its bus
covers: [FT-4-b]
steps:
  # Without XR first, so that a node that never answers is not blamed on it.
  - send: {frame: AME, data: dut.id}
  - expect: {frame: AMD, from: dut.alias, proves: FT-6.2.3-a}
  - send: {frame: ProtocolSupportInquiry}
  - expect: {frame: ProtocolSupportReply, to: tester, proves: MN-3.4.3-a}
  # On the wire a transaction is an ordinary frame. These are the ones of conformance/xr.
  - each:
      with: transaction
      may-sample: true
      in:
        - {frame: Standard, id: 0x120, data: 2A.5D.C8.00.16.37}
        - {frame: Standard, id: 0x120, data: 2B.5D.CF.FF.F6.38}
        - {frame: Standard, id: 0x040, data: 11.8F}
        - {frame: Standard, id: 0x040, data: 11.0F}
        - {frame: Standard, id: 0x040, data: 17.AF}
        - {frame: Standard, id: 0x081, data: FD.F1.0A.FF.FF.FF.FF.FF}
        - {frame: Standard, id: 0x080, data: 7E.21.12.21.33.EF.FF.FF}
        - {frame: Standard, id: 0x082, data: FF.FF.4D.EA.DB.EE.FF.FF}
        - {frame: Standard, id: 0x300, data: 18.25.22.18.09.08.46.84}
        - {frame: Standard, id: 0x300, data: 55.AA.55.AA.55.AA.55.AA}
        - {frame: Standard, id: 0x200, data: 36.4C.C4.6D}
        - {frame: Standard, id: 0x201, data: 39.D0.C4.6D}
      steps:
        - send: [$transaction, {frame: AME, data: dut.id}, $transaction]
        - expect: {frame: AMD, from: dut.alias}
        - send: [$transaction, ProtocolSupportInquiry, $transaction]
        - expect: {frame: ProtocolSupportReply, to: tester}
