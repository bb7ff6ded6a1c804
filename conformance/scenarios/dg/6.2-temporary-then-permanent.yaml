id: dg/send/temporary-then-permanent
title: A permanent error ends the attempt, also after temporary ones
covers: [DG-6.2-b]
each:
  prompt: [ask-by-action, ask-by-get-options]
  errors: [1, 2]
steps:
  - call: {make-node-send-datagram: {by: $prompt}, save: sent}
  - repeat:
      times: $errors
      steps:
        - send: {frame: DatagramRejected, from: tester2, fields: {error: 0x2020}}
        - expect:
            frame: Datagram
            to: tester2
            data: sent
            within: 4s
            otherwise: [not-applicable: The node gives up after a temporary error.]
  - send: {frame: DatagramRejected, from: tester2, fields: {error: 0x1000}}
  - forbid: {frame: Datagram, to: tester2, data: sent, for: 4s, even-unasked: true}
finally:
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
