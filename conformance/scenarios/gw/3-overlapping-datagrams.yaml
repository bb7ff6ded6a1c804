id: gw/sequence/overlapping-datagrams
title: Datagrams from two nodes overlap, and each arrives whole or is rejected for now
covers: [GW-3-a]
steps:
  - call:   {find-proxy: {of: far}}
  - send:
      - {frame: DatagramFirst, to: far.proxy, data: 0x11 times 8}
      - {frame: DatagramFirst, from: tester2, to: far.proxy, data: 0x22 times 8}
      - {frame: DatagramMiddle, to: far.proxy, data: 0x11 times 8}
      - {frame: DatagramLast, from: tester2, to: far.proxy, data: 0x22}
      - {frame: DatagramLast, to: far.proxy, data: 0x11}
  # A gateway with no buffer free may say so. The far node's own rejection is permanent.
  - expect:
      meanwhile: true
      within: 3s
      one-of:
        - {frame: Datagram, from: tester.proxy, to: far, data: 0x11 times 17}
        - {frame: DatagramRejected, from: far.proxy, to: tester, data: [0x20, more]}
  - expect:
      within: 3s
      one-of:
        - {frame: Datagram, from: tester2.proxy, to: far, data: 0x22 times 9}
        - {frame: DatagramRejected, from: far.proxy, to: tester2, data: [0x20, more]}
