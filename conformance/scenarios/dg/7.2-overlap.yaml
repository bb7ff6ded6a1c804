id: dg/overlap/several-sources
title: Datagrams that overlap from several sources are answered each on its own
covers: [DG-7.2-a]
# A node with one buffer may reject the later ones, but the first was in order all along.
each:
  frames:
    - - {frame: DatagramFirst, data: 0x7E times 8}
      - {frame: Datagram, from: tester2, data: 0x7E times 72}
      - {frame: Datagram, from: tester3, data: 0x7E}
      - {frame: DatagramLast, data: 0x7E times 8}
    - - {frame: DatagramFirst, data: 0x7E times 8}
      - {frame: DatagramFirst, from: tester2, data: 0x7E times 8}
      - {frame: DatagramFirst, from: tester3, data: 0x7E times 8}
      - {frame: DatagramMiddle, data: 0x7E times 8}
      - {frame: DatagramMiddle, from: tester2, data: 0x7E times 8}
      - {frame: DatagramMiddle, from: tester3, data: 0x7E times 8}
      - {frame: DatagramLast, data: 0x7E}
      - {frame: DatagramLast, from: tester2, data: 0x7E}
      - {frame: DatagramLast, from: tester3, data: 0x7E}
steps:
  - send: $frames
  - expect:
      meanwhile: true
      one-of: [{frame: DatagramRejected, to: tester2}, {frame: DatagramReceivedOK, to: tester2}]
  - expect:
      meanwhile: true
      one-of: [{frame: DatagramRejected, to: tester3}, {frame: DatagramReceivedOK, to: tester3}]
  - call: {expect-any-answer-but-out-of-order: {proves: DG-7.2-a}}
  - wait: replies
  - collect: DatagramRejected
