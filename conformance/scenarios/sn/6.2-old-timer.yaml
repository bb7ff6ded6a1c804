id: sn/ask/old-timer
title: The timeout of a request that has been answered does not end the wait for the next
covers: [SN-6.2-d]
needs: [spare-time]
steps:
  - call: make-node-ask-for-information
  - send: &reply {frame: NodeInfoReply, from: tester2, data: [0x04, 0x4100 times 4, 0x02, 0x4200 times 2]}
  - wait: 2s
  - call: make-node-ask-for-information
  - action: {do: info, with: tester2.id}
  - forbid: {frame: NodeInfoRequest, to: tester2, for: 2s, even-unasked: true}
  - send: *reply
  - collect: {frame: NodeInfoRequest, to: tester2, then: [send: *reply]}
