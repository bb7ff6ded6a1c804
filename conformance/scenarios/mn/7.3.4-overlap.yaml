id: mn/overlap/long-request
title: No traffic in the middle of a long request makes the node lose it
covers: [MN-7.3.4-a]
needs: [spare-time]
steps:
  - call:
      interrupt-in-every-way:
        begin:
          - send: {frame: ProtocolSupportInquiry, from: tester2, part: first, data: 0x00 times 6}
        finish:
          - send: &rest {frame: ProtocolSupportInquiry, from: tester2, part: last, data: 0x00}
          - expect: {frame: Reply, to: tester2}
          - collect: {any-of: [ProtocolSupportReply, NodeInfoReply]}
        abandon:
          - send: *rest
          - collect: {frame: Reply, to: tester2}
