id: sn/ask/divisions
title: The node accepts the reply in one message or several
covers: [SN-6.2-c]
each:
  reply:
    - frame: NodeInfoReply
      from: tester2
      data: [0x04, 0x41 times 40, 0x00, 0x41 times 40, 0x00, 0x41 times 20, 0x00, 0x41 times 20, 0x00,
             0x02, 0x42 times 62, 0x00, 0x42 times 63, 0x00]
    - - {frame: NodeInfoReply, from: tester2, data: 04.41.00.41.00.41}
      - {frame: NodeInfoReply, from: tester2, data: 00.41.00.02.42.00}
      - {frame: NodeInfoReply, from: tester2, data: 0x00}
    - - {frame: NodeInfoReply, from: tester2, data: [0x04, 0x4100 times 4]}
      - {frame: NodeInfoReply, from: tester2, data: [0x02, 0x424200 times 2]}
    # A message that adds nothing, first and in the middle.
    - - &empty {frame: NodeInfoReply, from: tester2, data: []}
      - {frame: NodeInfoReply, from: tester2, data: [0x04, 0x4100 times 4]}
      - *empty
      - {frame: NodeInfoReply, from: tester2, data: [0x02, 0x4200 times 2]}
steps:
  - call: make-node-ask-for-information
  - send: $reply
  - forbid: {any-of: [{frame: OIR, to: tester2}, {frame: TerminateDueToError, to: tester2}]}
  # The node may ask again only if it has seen the end of that reply.
  - call: make-node-ask-for-information
  - send: $reply
