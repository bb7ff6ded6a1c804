id: ft/enquiry/forgets-aliases
title: After an empty AME the node no longer uses an alias whose owner did not answer
covers: [FT-6.2.3-e]
each:
  state:
    - [send: AME, expect: {frame: AMD, proves: FT-6.2.3-c}]
    - [reserving, send: {frame: AME, while: reserving}, logged-in]
steps:
  - call: {make-node-address: {peer: tester2}}
  - wait: 10ms
  - leave: tester2
  - do: $state
  - action: {do: address, with: tester2.id}
  - forbid: {frame: Any, to: tester2, for: 1500ms, even-unasked: true}
  # Whatever the node was waiting to send can now go.
  - join: tester2
