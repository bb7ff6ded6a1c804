id: dg/order/no-first-frame
title: Frames that no first frame has opened get a temporary error
covers: [DG-7.3.2-a]
each:
  size: [1, 20]
  frames:
    - {frame: DatagramLast, data: 0x7E}
    - [{frame: DatagramMiddle, data: 0x7E times 8}, DatagramLast]
steps:
  # A whole datagram first, which must leave no state behind.
  - exchange: {data: 0x7E times $size, ok: true, rejected: true, proves: DG-6-a}
  - send: $frames
  - call: {collect-datagram-answers: {}, save: {temporary: temporary}}
  - fail: {unless: temporary, because: No reply was Datagram Rejected with a temporary error.}
  - send: {frame: Datagram, data: 0x7E times 20}
  - call: {expect-any-answer-but-out-of-order: {proves: DG-7.3.1-c}}
