id: dg/wear/receiving
title: Datagrams are answered after hundreds of each kind, faulty ones too
covers: [DG-6-a, DG-7.3.1-c, DG-7.3.2-a]
needs: [spare-time]
steps:
  - each:
      with: round
      in:
        - [call: {ask: {request: {frame: Datagram, data: 0x7E}, answer: &answer {frame: Reply, to: tester}}}]
        - [call: {ask: {request: {frame: Datagram, data: 0x7E times 9}, answer: *answer}}]
        - [call: {ask: {request: {frame: DatagramLast, data: 0x7E}, answer: *answer}}]
      steps: [call: {wear: {round: $round}}]
  # These take more frames, or may bring no answer. Seventy still outlast any pool of buffers.
  - each:
      with: faulty
      in:
        - {frame: Datagram, data: 0x7E times 73}
        - [{frame: DatagramFirst, data: 0x7E}, {frame: Datagram, data: 0x7E times 9}]
        - - {frame: DatagramFirst, data: 0x7E}
          - {frame: TerminateDueToError, fields: {error: 0x2000, rejected: 0x1C48}}
          - {frame: DatagramLast, data: 0x7E}
      steps:
        - repeat: {times: 70, steps: [send: $faulty, expect: {frame: Reply, to: tester, optional: true}, wait: 10ms]}
        - wait: 4s
        - call: close-datagram
        - exchange: {from: tester2, data: 0x7E times 20, ok: true, rejected: true}
  - repeat:
      times: 40
      steps:
        - send: {frame: DatagramFirst, from: tester2, data: 0x7E times 8}
        - wait: 10ms
        - leave: tester2
        - send: {frame: AMR, from: tester2}
        - join: tester2
  - wait: 11s
  - collect: {frame: DatagramRejected, for: 1ms}
  - exchange:
      data: 0x7E times 20
      ok: true
      rejected:
        save: {code: error}
        then: [warn: {when: (code first 1) == 0x20, because: "An idle node gives a temporary error, as if it had run out of buffers."}]
