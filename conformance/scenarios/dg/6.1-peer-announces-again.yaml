id: dg/send/peer-announces-again
title: A peer that announces itself twice gets a datagram once
covers: [DG-6.1-a]
needs: [spare-time]
each:
  prompt: [ask-by-action, ask-by-get-options]
steps:
  # The node forgets its peers, and may have to look this one up. Each announcement could be the answer.
  - send: AME
  - wait: 800ms
  - manual: tester2
  - call: {$prompt: {size: 20}}
  - send: &announcements [{frame: AMD, from: tester2}, {frame: VerifiedNode, from: tester2}, {frame: AMD, from: tester2}]
  - expect: {frame: Datagram, to: tester2, within: 3s, otherwise: [not-tested: The node sent no datagram.]}
  - call: {$prompt: {size: 3}}
  - send: *announcements
  # The monitor times what comes now.
  - expect: {frame: Datagram, to: tester2, within: 4s, optional: true}
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
  - call: accept-remaining-datagrams
