id: mn/errors/terminate-ends-datagram
title: After Terminate Due to Error, half a datagram does not stand in the way of the next
covers: [MN-3.5.3-b]
needs: [datagram]
procedures:
  terminate-half:
    about: Starts a datagram, and terminates it.
    steps:
      - send:
          - {frame: DatagramFirst, data: 0x7E times 8}
          - {frame: TerminateDueToError, data: 20.00.1C.48}
  send-whole:
    about: Sends a whole datagram. Gives 1 if it is rejected as out of order.
    steps:
      - let: {code: 0}
      - exchange: {data: 0x7E, ok: true, rejected: {save: {code: error}}}
      - let: {out_of_order: (code & 0xF0F0) == 0x2040}
      - if: {is: out_of_order, then: [collect: {any-of: [DatagramRejected, DatagramReceivedOK]}]}
    gives: out_of_order
steps:
  - exchange: {data: 0x7E, ok: true, rejected: true, proves: DG-6-a}
  - call: terminate-half
  - call: {send-whole: {}, save: rejected}
  - if: {is: not rejected, then: [stop]}
  # That rejection may have answered the termination, so this time wait for it first.
  - call: terminate-half
  - collect: DatagramRejected
  - let: {tries: 0}
  - while:
      is: rejected
      at-most: 3
      steps:
        - call: {send-whole: {}, save: rejected}
        - let: {tries: tries + 1}
      otherwise: [fail: The node goes on rejecting whole datagrams as out of order.]
  # DG 7.3.2 asks for a rejection after a first frame with no last, and makes no exception.
  - warn: {when: tries > 1, because: The node still held the half datagram after the termination.}
