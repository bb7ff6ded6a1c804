id: dg/receive/invalid
title: The node recovers from a datagram that is too long, or has an empty middle frame
covers: [DG-6-a, DG-6-b]
each:
  frames:
    - {frame: Datagram, data: 0x7E times 73}
    - {frame: Datagram, data: 0x7E times 81}
    - {frame: Datagram, data: 0x7E times 264}
    - [{frame: DatagramFirst, data: 0x7E}, DatagramMiddle, {frame: DatagramLast, data: 0x7E}]
steps:
  - send: $frames
  - call: {collect-datagram-answers: {}, save: {rejected: rejected}}
  - not-applicable: {unless: rejected, because: The node does not reject it., proves: DG-6-b}
  - send: {frame: Datagram, data: 0x7E times 72}
  - call: {expect-any-answer-but-out-of-order: {proves: DG-6-a}}
