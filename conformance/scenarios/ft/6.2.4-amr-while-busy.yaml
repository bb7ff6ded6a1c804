id: ft/release/drops-waiting-reply
title: A reply that still waits 100 ms after its asker's AMR is not sent to that alias
covers: [FT-6.2.4-b]
steps:
  - leave: tester2
  - send: [{frame: ProtocolSupportInquiry, from: tester2}, {frame: AMR, from: tester2}]
  - expect: {frame: Reply, to: tester2, within: 100ms, optional: true, then: [not-applicable: The node replies at once.]}
  - forbid: {frame: Any, to: tester2, even-unasked: true}
finally:
  - join: tester2
