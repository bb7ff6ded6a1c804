id: sn/reply/three-askers
title: Three nodes that ask at once each get the information, or a temporary error
covers: [SN-6.2-a]
each:
  also:
    - [{send: {frame: AME, data: stranger.id}}]
    # Other replies, of higher and of equal priority, must not spoil these.
    - [{send: [VerifyNodeGlobal, {frame: ProtocolSupportInquiry, from: tester4}]}]
    - [{send: {frame: Datagram, from: tester4, data: 0x7E}}]
steps:
  - each:
      with: asker
      in: [tester, tester2, tester3]
      steps:
        - send: {frame: NodeInfoRequest, from: $asker}
        - expect:
            meanwhile: true
            one-of:
              - {frame: NodeInfoReply, to: $asker, part: first}
              - {frame: NodeInfoReply, to: $asker, part: only}
              - {frame: OIR, to: $asker, save: {code: error}, where: (code first 1) & 0x20}
  - do: $also
  - wait: replies
  - collect: NodeInfoReply
