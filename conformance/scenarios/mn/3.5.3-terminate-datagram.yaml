id: mn/errors/terminate-ends-datagram
title: After Terminate Due to Error, half a datagram does not stand in the way of the next
covers: [MN-3.5.3-b]
needs: [datagram]
steps:
  - exchange: {data: 0x7E, ok: true, rejected: true, proves: DG-6-a}
  - send:
      - {frame: DatagramFirst, data: 0x7E times 8}
      - {frame: TerminateDueToError, data: 20.00.1C.48}
  # The node may reject the half datagram now.
  - collect: DatagramRejected
  - let: {out_of_order: 1, tries: 0}
  - while:
      is: out_of_order
      at-most: 3
      steps:
        - let: {out_of_order: 0, tries: tries + 1}
        - exchange:
            data: 0x7E
            ok: true
            rejected:
              save: {code: error}
              then: [let: {out_of_order: (code & 0xF0F0) == 0x2040}]
        - if: {is: out_of_order, then: [collect: {any-of: [DatagramRejected, DatagramReceivedOK]}]}
      otherwise: [fail: The node goes on rejecting whole datagrams as out of order.]
  # DG 7.3.2 asks for a rejection after a first frame with no last, and makes no exception.
  - warn: {when: tries > 1, because: The node still held the half datagram after the termination.}
