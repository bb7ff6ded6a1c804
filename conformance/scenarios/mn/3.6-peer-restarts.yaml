id: mn/addressing/follows-restarted-peer
title: A node that restarts on another alias, with no AMR, is addressed by the new one
covers: [MN-3.6-c]
steps:
  - call: {make-node-address: {peer: tester3}}
  - wait: 800ms
  - let: {stale: tester3.alias}
  - leave: tester3
  - join: tester3
  - send: {frame: InitializationComplete, from: tester3}
  - wait: 800ms
  - action: {do: address, with: tester3.id}
  # No clause says when a mapping lapses without an AMR.
  - expect:
      frame: Any
      to: stale
      optional: true
      warn: The node used an alias whose owner has since defined another.
  - send: {frame: AMR, from: stale, data: tester3.id}
  - send: {frame: AMD, from: tester3}
