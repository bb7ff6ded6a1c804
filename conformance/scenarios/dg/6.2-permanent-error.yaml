id: dg/send/permanent-error
title: The node does not send a datagram again after a permanent error
covers: [DG-6.2-b]
each:
  prompt: [ask-by-action, ask-by-get-options]
  code: [0x1000, 0x1042, 0x10]
steps:
  - call: {make-node-send-datagram: {by: $prompt}, save: sent}
  - send: {frame: DatagramRejected, from: tester2, data: $code}
  - forbid: {frame: Datagram, to: tester2, data: sent, for: 4s, even-unasked: true}
finally:
  # A node that did send it again is waiting for this.
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
