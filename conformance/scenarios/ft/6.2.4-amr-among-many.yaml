id: ft/release/honours-amr-among-many
title: An AMR is honoured when the node has heard of more nodes than it may remember
covers: [FT-6.2.4-b]
steps:
  - call: {make-node-address: {peer: tester2}}
  - wait: 800ms
  - sweep:
      with: n
      over: 0x500..0x53F
      where: unused n
      steps: [send: {frame: AMD, from: n, data: [stranger.id first 4, n bytes 2]}]
  # Whether or not it has had to forget the tester, it must still find it.
  - action: {do: address, with: tester2.id}
  - expect:
      frame: Any
      to: tester2
      within: 3s
      otherwise: [not-tested: The node sent nothing to a tester once it had heard of 64 more nodes.]
  - wait: 800ms
  - leave: tester2
  - send: {frame: AMR, from: tester2}
  - wait: 100ms
  - action: {do: address, with: tester2.id}
  - forbid: {frame: Any, to: tester2, for: 1500ms, even-unasked: true}
  - sweep:
      with: n
      over: 0x500..0x53F
      where: unused n
      steps: [send: {frame: AMR, from: n, data: [stranger.id first 4, n bytes 2]}]
  - join: tester2
  - wait: 800ms
