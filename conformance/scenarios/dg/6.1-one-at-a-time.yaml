id: dg/send/one-at-a-time
title: The node waits for a reply or a timeout before its next datagram
covers: [DG-6.1-a]
each:
  prompt: [ask-by-action, ask-by-get-options]
steps:
  - call: {make-node-send-datagram: {by: $prompt}}
  # These replies are not from the node that it is waiting for, or not to it.
  - send:
      - {frame: DatagramReceivedOK, from: tester3, data: 0x00}
      - {frame: DatagramReceivedOK, from: tester2, to: stranger.alias, data: 0x00}
  - call: {$prompt: {size: 3}}
  # The monitor times what comes now.
  - expect: {frame: Datagram, to: tester2, within: 4s, optional: true}
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
  - call: accept-remaining-datagrams
