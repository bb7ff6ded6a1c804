id: ft/release/stops-using-released-alias
title: 100 ms after another node's AMR, the node no longer addresses it by that alias
covers: [FT-6.2.4-b]
steps:
  - repeat:
      times: 2
      steps:
        - call: {make-node-address: {peer: tester2}}
        - wait: 800ms
        - leave: tester2
        - send: {frame: AMR, from: tester2}
        - wait: 100ms
        - action: {do: address, with: tester2.id}
        - forbid: {frame: Any, to: tester2, for: 1500ms, even-unasked: true}
        - join: tester2
        - wait: 800ms
