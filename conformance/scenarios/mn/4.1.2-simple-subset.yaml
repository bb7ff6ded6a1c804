id: mn/simple/answers-each-of-subset
title: A node that announces itself as Simple answers Verify Node ID and Protocol Support Inquiry
covers: [MN-4.1.2-a]
steps:
  - send: VerifyNodeAddressed
  - expect: {frame: VerifiedNode, save: {mti: mti}, proves: MN-3.4.2-a}
  - not-applicable: {unless: mti & 1, because: The node is not a Simple node.}
  - send: VerifyNodeGlobal
  - expect: VerifiedNode
  - send: ProtocolSupportInquiry
  - expect: {frame: ProtocolSupportReply, to: tester}
