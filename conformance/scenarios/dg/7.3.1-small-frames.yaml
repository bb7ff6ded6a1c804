id: dg/frames/small-and-slow
title: A datagram is answered when it comes a byte at a time, or with a pause
covers: [DG-7.3.1-c]
each:
  middle:
    - [{repeat: {times: 70, steps: [send: {frame: DatagramMiddle, data: 0x7E}]}}]
    - [{wait: 600ms}]
steps:
  - send: {frame: DatagramFirst, data: 0x7E}
  - do: $middle
  - send: {frame: DatagramLast, data: 0x7E}
  - call: {expect-any-answer-but-out-of-order: {proves: DG-7.3.1-c}}
