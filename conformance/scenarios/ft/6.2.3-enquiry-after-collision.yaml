id: ft/enquiry/answers-on-new-alias
title: On its next alias the node answers enquiries as before, from a node that it has not met too
covers: [FT-6.2.3-c, FT-6.2.3-a, MN-3.4.2-b]
steps:
  - reserving
  - logged-in: {proves: FT-6.2.2-b}
  - ready
  - send: {frame: VerifyNodeGlobal, from: stranger}
  - expect: {frame: VerifiedNode, from: dut.alias, data: dut.id, proves: MN-3.4.2-b}
  - send: {frame: AME, from: stranger}
  - expect: {frame: AMD, from: dut.alias, data: dut.id, proves: FT-6.2.3-c}
  - send: {frame: AME, from: stranger, data: dut.id}
  - expect: {frame: AMD, from: dut.alias, data: dut.id, proves: FT-6.2.3-a}
