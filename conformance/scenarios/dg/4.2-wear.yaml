id: dg/wear/sending
title: Each answer ends the wait for it, hundreds of times over
covers: [DG-4.2-b]
needs: [spare-time]
each:
  prompt: [ask-by-action, ask-by-get-options]
steps:
  - call: {make-node-send-datagram: {by: $prompt}}
  - sweep:
      with: n
      over: 0..259
      steps:
        - if:
            is: (n % 4) == 1
            then:
              - send: {frame: DatagramRejected, from: tester2, fields: {error: 0x2020}}
              - expect: {frame: Datagram, to: tester2, within: 4s, optional: true}
        - if:
            is: n % 3
            then: [&accept {send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}}]
            otherwise: [send: {frame: DatagramRejected, from: tester2, fields: {error: 0x1042}}]
        - wait: 20ms
        - call: {expect-another-datagram: {by: $prompt, size: 1 + (n % 12)}}
  - *accept
  - call: accept-remaining-datagrams
