id: dg/overlap/stray-frame
title: A frame from one source does not finish the datagram of another
covers: [DG-7.2-a]
# These two aliases differ in one bit.
steps:
  - send: {frame: DatagramFirst, data: 0x7E times 8}
  - expect:
      frame: DatagramRejected
      to: tester
      optional: true
      then: [call: close-datagram, not-tested: The node rejected the datagram at its first frame.]
  - send: {frame: DatagramLast, from: tester6, data: 0x7E}
  - expect:
      optional: true
      one-of:
        - {frame: DatagramRejected, to: tester6}
        - {frame: DatagramReceivedOK, to: tester6, fail: A last frame was taken as the end of another node's datagram.}
  - send: {frame: DatagramLast, data: 0x7E}
  - call:
      expect-any-answer-but-out-of-order:
        because: Another node's frame ended this datagram.
        proves: DG-7.2-a
