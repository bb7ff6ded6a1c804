id: mn/addressing/guesses-no-alias
title: A message for an absent node does not go to a node that is present
covers: [MN-3.6-c]
each:
  # Traffic that a careless look-up might take for its answer.
  decoys:
    - [send: EventReport]
    - [send: [{frame: AMD, from: tester3}, {frame: VerifiedNode, from: tester4}]]
    - [send: [{frame: AME, from: tester3, data: stranger.id}, {frame: AMR, from: stranger}]]
    - [reserving, logged-in: {proves: FT-6.2.1-e}]
steps:
  # A node may put questions of its own, so only those count that come with the action alone.
  - repeat:
      times: 3
      steps:
        - action: {do: address, with: stranger.id}
        - do: $decoys
        - expect: {one-of: [ProtocolSupportInquiry, VerifyNodeAddressed], within: 4s, otherwise: [stop]}
        - wait: 4s
        - do: $decoys
        - expect:
            one-of: [{frame: ProtocolSupportInquiry, then: [stop]}, {frame: VerifyNodeAddressed, then: [stop]}]
            within: 4s
            optional: true
  - fail: Each time that it was to address an absent node the node addressed another.
