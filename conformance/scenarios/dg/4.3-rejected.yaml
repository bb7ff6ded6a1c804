id: dg/send/short-rejection
title: Datagram Rejected ends the wait, however little of its error code it holds
covers: [DG-4.3-c]
each:
  prompt: [ask-by-action, ask-by-get-options]
  code: [[], [0x10]]
steps:
  - call: {make-node-send-datagram: {by: $prompt}}
  - send: {frame: DatagramRejected, from: tester2, data: $code}
  - collect:
      any-of:
        - {frame: Datagram, to: tester2, then: [send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}]}
        - {frame: OIR, to: tester2, fail: The node rejected the rejection.}
  # A node that still waited would hold its next datagram back for 3 seconds.
  - call: {$prompt: {size: 3}}
  - expect: {frame: Datagram, to: tester2, within: 1500ms}
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
