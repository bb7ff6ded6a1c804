id: mn/simple/receives-subset
title: A Simple node says so consistently, and still answers the Simple subset
covers: [MN-4.1.2-a, MN-4.1.4-a]
steps:
  - send: VerifyNodeGlobal
  - expect: {frame: VerifiedNode, save: {mti: mti}, proves: MN-3.4.2-b}
  - let: {agree: (mti & 1) == dut.claims.simple}
  - pass: {when: agree, because: The Simple flag and this MTI agree., proves: MN-4.1.4-a}
  - warn: {unless: agree, because: The Simple flag and this MTI disagree., proves: MN-4.1.4-a}
  - not-applicable: {unless: (mti & 1) or dut.claims.simple, because: The node is not a Simple node.}
  - send: VerifyNodeAddressed
  - expect: VerifiedNode
  - send: {frame: Message, mti: 0x048}
  - expect: {frame: OIR, to: tester}
