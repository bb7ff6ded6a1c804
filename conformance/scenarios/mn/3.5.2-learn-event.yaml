id: mn/reject/drops-learn-event
title: A node that does not claim teaching and learning drops Learn Event without an error
covers: [MN-3.5.2-a]
steps:
  - not-applicable: {when: dut.claims.teach-learn, because: The node takes part in teaching and learning.}
  - not-tested:
      unless: bench.virtual
      because: Learn Event could change the configuration of a real node.
      remedy: "Run the stack through lockstep:."
  - send: LearnEvent
  - forbid: {any-of: [OIR, TerminateDueToError]}
