id: ft/release/honours-amr-of-each-peer
title: An AMR is honoured whichever of the nodes that it has addressed sends it
covers: [FT-6.2.4-b]
steps:
  - each:
      with: peer
      in: [tester2, tester3, tester4, tester5]
      steps:
        - call: {make-node-address: {peer: $peer}}
  - wait: 800ms
  - each:
      with: peer
      in: [tester4, tester2, tester5, tester3]
      steps:
        - leave: $peer
        - send: {frame: AMR, from: $peer}
        - wait: 100ms
        - action: {do: address, with: $peer.id}
        - forbid: {frame: Any, to: $peer, for: 1500ms, even-unasked: true}
        - join: $peer
        - wait: 800ms
