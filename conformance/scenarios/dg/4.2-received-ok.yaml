id: dg/send/any-flags
title: Datagram Received OK ends the wait, whatever its flags
covers: [DG-4.2-b]
each:
  prompt: [ask-by-action, ask-by-get-options]
  flags: [[], [0x70]]
steps:
  - call: {make-node-send-datagram: {by: $prompt}}
  - send: {frame: DatagramReceivedOK, from: tester2, data: $flags}
  - forbid: {any-of: [{frame: OIR, to: tester2}, {frame: Datagram, to: tester2}], even-unasked: true}
  # A node that still waited would hold its next datagram back for 3 seconds.
  - call: {$prompt: {size: 3}}
  - expect: {frame: Datagram, to: tester2, within: 1500ms}
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
