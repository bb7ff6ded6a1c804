id: dg/overlap/sending
title: No traffic in the middle of the node's own datagram spoils it
covers: [DG-7.3.1-a, DG-7.3.1-b]
needs: [spare-time]
steps:
  - manual: tester2
  - call:
      interrupt-in-every-way:
        begin:
          - action: {do: datagram, with: [tester2.id, 0x7E times 72]}
          - expect: {frame: DatagramFirst, to: tester2, within: 3s, otherwise: [not-tested: The node sent no datagram.]}
        finish:
          - wait: 800ms
          - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
          - call: accept-remaining-datagrams
        abandon:
          - collect: {frame: Datagram, to: tester2, for: 11s, then: [send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}]}
