id: dg/order/no-last-frame
title: A datagram that another from the same sender cuts short gets a temporary error
covers: [DG-7.3.2-a]
each:
  frames:
    - [{frame: DatagramFirst, data: 0x7E times 8}, {frame: Datagram, data: 0x7E times 9}]
    - - {frame: DatagramFirst, data: 0x7E times 8}
      - {frame: DatagramMiddle, data: 0x7E times 8}
      - {frame: Datagram, data: 0x7E times 20}
steps:
  - send: {frame: DatagramFirst, data: 0x7E times 8}
  - expect:
      frame: DatagramRejected
      to: tester
      optional: true
      then:
        - call: close-datagram
        - not-tested: The node rejects these datagrams at their first frame, so none is ever cut short.
  - call: close-datagram
  - send: $frames
  - call: {collect-datagram-answers: {}, save: {temporary: temporary}}
  - if:
      is: not temporary
      then:
        - call: close-datagram
        - fail: The unfinished datagram got no temporary error before this last frame closed it.
  - send: {frame: Datagram, data: 0x7E times 20}
  - call: {expect-any-answer-but-out-of-order: {proves: DG-7.3.1-c}}
