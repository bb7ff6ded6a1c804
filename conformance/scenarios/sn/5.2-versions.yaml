id: sn/ask/versions
title: The node accepts each version of the reply, and a later one
covers: [SN-5.2-a]
each:
  reply:
    - {frame: NodeInfoReply, from: tester2, data: [0x01, 0x4100 times 4, 0x01, 0x4200 times 2]}
    - {frame: NodeInfoReply, from: tester2, data: [0x04, 0x00 times 4, 0x02, 0x00 times 2]}
    - {frame: NodeInfoReply, from: tester2, data: [0x05, 0x4100 times 5, 0x03, 0x4200 times 3]}
steps:
  - call: make-node-ask-for-information
  - send: $reply
  - forbid: {any-of: [{frame: OIR, to: tester2}, {frame: TerminateDueToError, to: tester2}]}
  # The node may ask again only if it has seen the end of that reply.
  - call: make-node-ask-for-information
  - send: $reply
