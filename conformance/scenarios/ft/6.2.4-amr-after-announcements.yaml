id: ft/release/honours-amr-after-announcements
title: One AMR ends a mapping, however often it has been announced
covers: [FT-6.2.4-b]
needs: [spare-time]
steps:
  - repeat: {times: 3, steps: [send: [{frame: AMD, from: tester2}, {frame: VerifiedNode, from: tester2}]]}
  - call: {make-node-address: {peer: tester2}}
  - wait: 800ms
  - leave: tester2
  - send: {frame: AMR, from: tester2}
  - wait: 100ms
  - action: {do: address, with: tester2.id}
  - forbid: {frame: Any, to: tester2, for: 1500ms, even-unasked: true}
  - join: tester2
  - wait: 800ms
