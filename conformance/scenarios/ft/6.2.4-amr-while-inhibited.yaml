id: ft/release/honours-amr-while-inhibited
title: An AMR that comes while the node is Inhibited ends its use of that alias too
covers: [FT-6.2.4-b]
steps:
  - call: {make-node-address: {peer: tester2}}
  - reserving
  - leave: tester2
  - send: {frame: AMR, from: tester2, while: reserving}
  - logged-in
  - action: {do: address, with: tester2.id}
  - forbid: {frame: Any, to: tester2, for: 1500ms, even-unasked: true}
  - join: tester2
