id: mn/timing/waits-for-look-up
title: A node that keeps a message while it looks up the alias does not give up in under 3 seconds
covers: [MN-3.7-b]
procedures:
  start-look-up:
    about: Has the node address tester2, which has just left the bus.
    steps:
      - leave: tester2
      - send: {frame: AMR, from: tester2}
      - wait: 800ms
      - action: {do: address, with: tester2.id}
  answer-look-up:
    about: Brings tester2 back, which takes 205 ms. Plays `otherwise` if the node's message does not follow.
    takes: {otherwise: required}
    steps:
      - join: tester2
      - send: {frame: VerifiedNode, from: tester2}
      - expect: {frame: Any, to: tester2, within: 4s, otherwise: $otherwise}
steps:
  # Each answer must be in time however the link delays it.
  - let: {margin: (100ms + (bench.tolerance * 2)) * (not bench.virtual)}
  - not-tested: {when: margin > 500ms, because: The link's delay is too uncertain to place the answer.}
  # The answer comes at once.
  - call: start-look-up
  - call: {answer-look-up: {otherwise: [not-applicable: The node keeps no message while it looks for an alias.]}}
  # It comes just within 750 ms of the node's Verify Node ID, if the node sends one.
  - call: start-look-up
  - let: {asked: 0}
  - expect: {frame: VerifyNodeGlobal, data: tester2.id, within: 2s, optional: true, then: [let: {asked: 1}]}
  - wait: 500ms - margin
  - call:
      answer-look-up:
        otherwise:
          - fail: {when: asked, because: The node gave up before the answer to its Verify Node ID was due.}
          - warn: The node gave up its look-up in under 3 seconds.
          - stop
  # It comes just within 3 seconds.
  - call: start-look-up
  - wait: 2750ms - margin
  - call: {answer-look-up: {otherwise: [warn: The node gave up its look-up in under 3 seconds.]}}
