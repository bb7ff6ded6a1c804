id: dg/receive/sender-leaves
title: A sender that loses its alias halfway through a datagram can send it again
covers: [DG-6-a]
steps:
  - repeat:
      times: 2
      steps:
        - send:
            - {frame: DatagramFirst, from: tester2, data: 0x7E times 8}
            - {frame: AMR, from: tester2}
        - leave: tester2
        - join: tester2
        - exchange: {from: tester2, data: 0x7E times 20, ok: true, rejected: true}
  # Time for the node to give up on the unfinished datagrams, if the AMR did not end them.
  - wait: 4s
  - send: {frame: Datagram, data: 0x7E times 20}
  - call: {expect-any-answer-but-out-of-order: {proves: DG-7.2-a}}
