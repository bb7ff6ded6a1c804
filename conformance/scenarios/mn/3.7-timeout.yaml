id: mn/timing/waits-for-last-frame
title: A message whose last frame takes nearly 3 seconds is not timed out
covers: [MN-3.7-b]
steps:
  # First without a pause, to see whether the node takes such a message at all.
  - send: {frame: ProtocolSupportInquiry, from: tester2, data: 0x00 times 7}
  - expect:
      one-of:
        - {frame: ProtocolSupportReply, to: tester2}
        - {frame: Reply, to: tester2, then: &refused [not-applicable: The node takes no long inquiry.]}
      otherwise: *refused
  - send: {frame: ProtocolSupportInquiry, part: first, data: 0x00 times 6}
  - expect:
      optional: true
      within: 2850ms
      one-of:
        - frame: ProtocolSupportReply
          to: tester
          then:
            - send: {frame: ProtocolSupportInquiry, part: last, data: 0x00}
            - not-applicable: The node answers at the first frame, so it waits for nothing.
        - {frame: Reply, to: tester, fail: The node gave up on the message in under 3 seconds.}
  - send: {frame: ProtocolSupportInquiry, part: last, data: 0x00}
  - expect: {frame: ProtocolSupportReply, to: tester}
