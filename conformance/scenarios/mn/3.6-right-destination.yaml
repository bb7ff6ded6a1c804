id: mn/addressing/finds-right-alias
title: A message for a node carries that node's alias, and one for an absent node is not sent
covers: [MN-3.6-c]
steps:
  - action: {do: address, with: stranger.id}
  # Traffic that a careless look-up might take for its answer.
  - send: [{frame: AMD, from: tester3}, {frame: VerifiedNode, from: tester4}, EventReport]
  - forbid:
      proves: MN-7.3.1.3-a
      any-of:
        - {frame: ProtocolSupportInquiry, save: {alias: to}, where: unused alias}
        - {frame: VerifyNodeAddressed, save: {alias: to}, where: unused alias}
  - each:
      with: peer
      in: [tester2, tester3, tester2]
      steps:
        - let: {astray: 0, arrived: 0}
        - action: {do: address, with: $peer.id}
        - collect:
            any-of:
              - {frame: ProtocolSupportInquiry, to: $peer, then: [let: {arrived: 1}]}
              - {frame: VerifyNodeAddressed, to: $peer, then: [let: {arrived: 1}]}
              - {frame: ProtocolSupportInquiry, then: [let: {astray: 1}]}
              - {frame: VerifyNodeAddressed, then: [let: {astray: 1}]}
            for: 4s
            until: arrived
        - fail: {when: astray and (not arrived), because: The node sent its message to the alias of another node.}
        - not-tested: {unless: arrived, because: The node sent no inquiry to a tester when it was asked to.}
