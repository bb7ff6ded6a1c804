id: ev/identify/for-others
title: An Identify Events that is addressed to another node gets no answer
covers: [EV-6.2-b]
steps:
  - send: [{frame: IdentifyEventsAddressed, to: stranger}, {frame: IdentifyEventsAddressed, to: tester2}]
  - sweep:
      with: bit
      over: 0..11
      where: unused (dut.alias ^ (1 << bit))
      steps: [send: {frame: IdentifyEventsAddressed, to: dut.alias ^ (1 << bit)}]
  - forbid: {any-of: [ProducerIdentified, ProducerRangeIdentified, ConsumerIdentified, ConsumerRangeIdentified]}
