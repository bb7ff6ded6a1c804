id: sn/ask/waits
title: The node waits for the whole reply before it asks again
covers: [SN-6.2-d]
each:
  start:
    - {frame: AME, data: stranger.id}
    - {frame: NodeInfoReply, from: tester2, data: [0x04, 0x4100 times 4]}
steps:
  - call: make-node-ask-for-information
  - send: $start
  - action: {do: info, with: tester2.id}
  - forbid: {frame: NodeInfoRequest, to: tester2, for: 1500ms, even-unasked: true}
  - send: {frame: TerminateDueToError, from: tester2, fields: {error: 0x2000, rejected: 0xDE8}}
  - collect:
      frame: NodeInfoRequest
      to: tester2
      for: 3s
      then: [send: {frame: OIR, from: tester2, fields: {error: 0x1043, rejected: 0xDE8}}]
