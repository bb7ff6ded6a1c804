id: ft/alias/survives-alias-zero
title: Frames with alias zero or Node ID zero do not stop the node, and zero is no wildcard
covers: [FT-6.3-f, FT-6.2.3-b, MN-3.4.2-d]
needs: [automatic-reset]
leaves: silent
steps:
  - not-tested: {unless: dut.id, because: The node's own ID is zero.}
  - send: &enquiries [{frame: AME, data: 0 bytes 6}, {frame: VerifyNodeGlobal, data: 0 bytes 6}]
  - send: ProtocolSupportInquiry
  # An answer would normally overtake this reply; only then is a whole window spent on it.
  - expect: {frame: Reply, save: {mti: mti}}
  - if:
      is: (mti != 0x668) or bench.thorough
      then:
        - send: *enquiries
        - forbid:
            any-of: [{frame: AMD, proves: FT-6.2.3-b}, {frame: VerifiedNode, proves: MN-3.4.2-d}]
  - send: [{frame: VerifyNodeGlobal, from: 0}, {frame: AME, from: 0}]
  - send: {frame: ProtocolSupportInquiry, from: 0}
  - send: {frame: ProtocolSupportInquiry, to: 0}
  - alive
