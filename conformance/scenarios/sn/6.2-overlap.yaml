id: sn/overlap/reply
title: No traffic in the middle of the reply spoils it
covers: [SN-6.2-a, MN-7.3.1.3-c]
needs: [spare-time]
steps:
  - call:
      interrupt-in-every-way:
        begin:
          - send: {frame: NodeInfoRequest, from: tester2}
          - expect: {frame: Any, to: tester2}
        finish:
          - collect: NodeInfoReply
        abandon:
          - collect: NodeInfoReply
