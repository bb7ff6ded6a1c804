id: mn/errors/accepts-error-for-own-datagram
title: An error message that answers the node's own datagram is accepted, whatever it holds
covers: [MN-3.3.4-b, MN-3.3.5-b]
needs: [datagram]
each:
  prompt: [ask-by-action, ask-by-get-options]
  error:
    - {frame: OIR, from: tester2, data: 0x10431C48}
    - {frame: OIR, from: tester2, data: 0x10430948}
    - {frame: OIR, from: tester2}
    - {frame: TerminateDueToError, from: tester2, data: [0x10001C48, counting 20]}
steps:
  - call: {make-node-send-datagram: {by: $prompt, size: 1}}
  - send: $error
  - forbid: {frame: OIR, to: tester2}
  # For a node that still waits for its reply.
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
  - call: accept-remaining-datagrams
