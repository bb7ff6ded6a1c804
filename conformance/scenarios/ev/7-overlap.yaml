id: ev/payload/overlap
title: Events with payload that overlap, or are cut short, do not disturb the node
covers: [EV-7-c]
# These events are the testers' own, so that nothing on the layout moves.
steps:
  - each:
      with: frames
      in:
        - - {frame: EventPayloadFirst, data: [tester.id, 0x0001]}
          - {frame: EventPayloadFirst, from: tester2, data: [tester2.id, 0x0001]}
          - {frame: EventPayloadMiddle, data: counting 8}
          - {frame: EventPayloadMiddle, from: tester2, data: counting 8}
          - {frame: EventPayloadLast, data: 0x01}
          - {frame: EventPayloadLast, from: tester2, data: counting 8}
        - - {frame: EventPayloadFirst, data: [tester.id, 0x0001]}
          - {frame: EventWithPayload, from: tester2, data: [tester2.id, 0x0001, counting 256]}
          - {frame: EventReport, from: tester3}
          - {frame: EventPayloadLast, data: 0x01}
        - - {frame: EventPayloadMiddle, data: counting 8}
          - {frame: EventPayloadLast, data: 0x01}
          - {frame: EventPayloadFirst, data: [tester.id, 0x0001]}
          - {frame: EventWithPayload, data: [tester.id, 0x0002, 0x01]}
      steps:
        - repeat: {times: 3, steps: [{send: $frames}, {wait: 20ms}]}
  - forbid: {any-of: [OIR, TerminateDueToError]}
  - alive
  # That can show a fault. But EV 7 asks a consumer to process both, and what it does stays inside it.
  - send: IdentifyEventsAddressed
  - let: {consumes: 0}
  - collect:
      any-of:
        - {frame: ConsumerIdentified, then: &consumer [let: {consumes: 1}]}
        - {frame: ConsumerRangeIdentified, then: *consumer}
        - ProducerIdentified
        - ProducerRangeIdentified
  - not-applicable: {unless: consumes, because: The node consumes no events.}
  - not-tested:
      because: The node stays up, but the bus does not show whether it processes both events.
      remedy: Check it in the stack, or that it consumes no payloads; then state the outcome under `declared` in the profile.
