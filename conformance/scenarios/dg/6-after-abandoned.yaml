id: dg/receive/after-abandoned
title: Datagrams are answered long after one was left without its last frame
covers: [DG-6-a]
# Real time has the same frames without the wait, in dg/order/no-last-frame.
needs: [thorough]
steps:
  - send: {frame: DatagramFirst, data: 0x7E times 8}
  - wait: 10s
  - exchange: {from: tester2, data: 0x7E times 20, ok: true, rejected: true}
  - exchange: {from: tester, data: 0x7E times 20, ok: true, rejected: true}
  - collect: DatagramRejected
