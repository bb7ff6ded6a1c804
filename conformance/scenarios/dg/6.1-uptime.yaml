id: dg/uptime/waits
title: The wait for an answer is not cut short when the node's clock wraps during it
covers: [DG-6.1-a]
given: power-up
needs: [automatic-reset, spare-time]
each:
  prompt: [ask-by-action, ask-by-get-options]
steps:
  - let: {start: bench.now}
  - ready
  - call: {make-node-send-datagram: {by: $prompt}}
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
  - call:
      at-each-wrap:
        start: start
        effort: 5000
        steps:
          - call: {make-node-send-datagram: {by: $prompt}}
          - call: {$prompt: {size: 3}}
          # The monitor times what comes now.
          - expect: {frame: Datagram, to: tester2, within: 4s, optional: true}
          - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
          - call: accept-remaining-datagrams
