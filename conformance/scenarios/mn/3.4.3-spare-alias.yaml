id: mn/addressing/ignores-spare-alias
title: A message to a spare alias is for no node, and gets no answer
covers: [MN-3.4.3-c]
steps:
  - not-applicable: {unless: dut.keeps_spares, because: The node was not seen to keep spare aliases.}
  - wait: 750ms
  - not-applicable: {unless: dut.spare, because: The node held no spare alias at the time.}
  - send: {frame: ProtocolSupportInquiry, from: tester2, to: dut.spare}
  - forbid: {frame: ProtocolSupportReply, to: tester2}
