id: dg/frames/divisions
title: A datagram is answered however its bytes are divided among frames
covers: [DG-7.3.1-c]
each:
  frames:
    - [{frame: DatagramFirst, data: 0x7E}, {frame: DatagramLast, data: 0x7E times 8}]
    - [{frame: DatagramFirst, data: 0x7E times 8}, DatagramLast]
    - [DatagramFirst, {frame: DatagramLast, data: 0x7E}]
    - [DatagramFirst, {frame: DatagramMiddle, data: 0x7E times 3}, DatagramLast]
steps:
  - send: $frames
  - call: {expect-any-answer-but-out-of-order: {proves: DG-7.3.1-c}}
