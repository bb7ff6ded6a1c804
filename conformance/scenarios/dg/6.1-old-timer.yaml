id: dg/send/old-timer
title: The timeout of a datagram that has been answered does not end the wait for the next
covers: [DG-6.1-a]
needs: [spare-time]
each:
  prompt: [ask-by-action, ask-by-get-options]
  answer: [{frame: DatagramReceivedOK, from: tester2, data: 0x00}, {frame: DatagramRejected, from: tester2, data: 0x1042}]
steps:
  - call: {make-node-send-datagram: {by: $prompt}}
  - send: $answer
  - wait: 2s
  - call: {make-node-send-datagram: {by: $prompt, size: 5}}
  - call: {$prompt: {size: 3}}
  # The monitor times what comes now.
  - expect: {frame: Datagram, to: tester2, within: 4s, optional: true}
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
  - call: accept-remaining-datagrams
