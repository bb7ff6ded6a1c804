id: ft/reserve/holds-messages-back
title: A message that the application sends while the node is Inhibited waits, or is dropped
covers: [FT-5-b]
each:
  message:
    - {do: verify}
    - {do: address, with: tester2.id}
# The monitor judges what leaves before the AMD.
steps:
  - call: {make-node-address: {peer: tester2}}
  - wait: 50ms
  - reserving
  - action: $message
  - logged-in: {proves: FT-6.2.2-b}
  - wait: 750ms
