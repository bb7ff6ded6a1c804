id: dg/frames/timeout
title: The node waits at least 3 seconds for the rest of a datagram
covers: [DG-7.3.1-c, MN-3.7-b]
steps:
  - send: {frame: DatagramFirst, data: 0x7E times 8}
  - expect:
      frame: DatagramRejected
      to: tester
      optional: true
      within: 2500ms
      save: {code: error}
      then:
        - fail:
            when: (code & 0xFFF0) == 0x2010
            because: The node gave up on the datagram in under 3 seconds.
            proves: MN-3.7-b
        - call: close-datagram
        - not-tested: The node rejected the datagram at its first frame.
  - send: {frame: DatagramLast, data: 0x7E}
  - call:
      expect-any-answer-but-out-of-order:
        because: The node had forgotten the first frame after 2.5 seconds.
        proves: MN-3.7-b
