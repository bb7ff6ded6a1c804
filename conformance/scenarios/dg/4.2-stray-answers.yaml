id: dg/receive/stray-answers
title: An answer that comes when the node awaits none does not disturb it
covers: [DG-4.2-b, DG-4.3-c]
# So it is when an answer comes after the node's timeout, or after its restart.
steps:
  - send: [&ok {frame: DatagramReceivedOK, data: 0x00}, *ok, {frame: DatagramReceivedOK, data: 0x81}]
  - alive
  - send: [{frame: DatagramRejected, data: 0x2020}, {frame: DatagramRejected, data: 0x1042}]
  - alive: {proves: DG-4.3-c}
