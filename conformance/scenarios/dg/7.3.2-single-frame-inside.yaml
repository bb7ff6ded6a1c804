id: dg/order/single-frame-inside
title: A single frame from a sender that has a datagram open gets a temporary error
covers: [DG-7.3.2-a]
# The technical note lets a node overlook overlapping datagrams, so this only warns.
steps:
  - send:
      - {frame: DatagramFirst, data: 0x7E times 8}
      - {frame: DatagramOnly, data: 0x7E}
      - {frame: DatagramLast, data: 0x7E}
  - call: {collect-datagram-answers: {}, save: {temporary: temporary}}
  - warn: {unless: temporary, because: No reply was Datagram Rejected with a temporary error.}
  - send: {frame: Datagram, data: 0x7E times 20}
  - call: {expect-any-answer-but-out-of-order: {proves: DG-7.3.1-c}}
