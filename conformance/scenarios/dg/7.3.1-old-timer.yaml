id: dg/frames/old-timer
title: The timeout of a datagram that has ended does not cut the next one short
covers: [DG-7.3.1-c, MN-3.7-b]
needs: [spare-time]
each:
  earlier: [tester, tester2]
steps:
  - exchange: {from: $earlier, data: 0x7E times 20, ok: true, rejected: true}
  - wait: 2s
  - collect: {frame: DatagramRejected, for: 1ms}
  - send: {frame: DatagramFirst, data: 0x7E times 8}
  - wait: 2s
  - send: {frame: DatagramLast, data: 0x7E}
  - call: {expect-any-answer-but-out-of-order: {proves: MN-3.7-b, because: The node had forgotten the first frame after 2 seconds.}}
  - collect: DatagramRejected
