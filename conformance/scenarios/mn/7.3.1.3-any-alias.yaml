id: mn/addressing/works-on-any-alias
title: Addressed messages reach the node whichever bits of its alias are set
covers: [MN-7.3.1.3-a, FT-6.2.5-b]
each:
  # The sign bits of the low byte and of the whole alias.
  bits: [0x880, 0x000]
steps:
  - call: {steer-to-alias: {mask: 0x880, bits: $bits, tries: 24}}
  - logged-in: {proves: FT-6.2.1-e}
  - wait: 10ms
  - send: VerifyNodeGlobal
  - expect: {frame: VerifiedNode, from: dut.alias, proves: MN-3.4.2-b}
  - send: ProtocolSupportInquiry
  - expect: {frame: ProtocolSupportReply, from: dut.alias, to: tester}
  - send: VerifyNodeAddressed
  - expect: {frame: VerifiedNode, from: dut.alias}
  - send: {frame: CID7, from: dut.alias}
  - expect: {frame: RID, from: dut.alias, proves: FT-6.2.5-a}
