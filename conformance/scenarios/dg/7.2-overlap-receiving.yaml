id: dg/overlap/receiving
title: No traffic in the middle of a datagram makes the node lose it
covers: [DG-7.2-a]
needs: [spare-time]
steps:
  - call:
      interrupt-in-every-way:
        begin:
          - send: {frame: DatagramFirst, from: tester2, data: 0x7E times 8}
        finish:
          - send: {frame: DatagramLast, from: tester2, data: 0x7E}
          - call: {expect-any-answer-but-out-of-order: {asker: tester2, proves: DG-7.2-a}}
          - collect: {any-of: [DatagramRejected, NodeInfoReply]}
        abandon:
          - send: {frame: DatagramLast, from: tester2}
          - collect: {any-of: [DatagramRejected, DatagramReceivedOK]}
