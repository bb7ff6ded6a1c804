id: gw/events/consumed
title: An event reaches the segment that has identified a consumer for it
covers: [EV-6.1-c]
each:
  producer: [tester, far]
steps:
  - let: {consumer: (tester ^ far) ^ $producer}
  - send: {frame: ProducerRangeIdentified, from: $producer, data: [$producer.id, 0x1000]}
  # A filter may learn from this that no one wants the event, and must then think again.
  - send: {frame: EventReport, from: $producer, data: [$producer.id, 0x1001]}
  - wait: 1s
  - send:
      - {frame: ConsumerIdentified, from: consumer, data: [$producer.id, 0x1001]}
      - {frame: ConsumerIdentifiedInvalid, from: consumer, data: [$producer.id, 0x1002]}
      - {frame: ConsumerIdentifiedUnknown, from: consumer, data: [$producer.id, 0x1003]}
      - {frame: ConsumerRangeIdentified, from: consumer, data: [$producer.id, 0x1100]}
      - {frame: ConsumerRangeIdentified, from: consumer, data: [$producer.id, 0x12FF]}
  - wait: 750ms
  - sweep:
      with: n
      over: [0x1003, 0x1002, 0x1001, 0x1100, 0x11FF, 0x1200, 0x12FF]
      steps:
        - send:   {frame: EventReport, from: $producer, data: [$producer.id, n]}
        - expect: {frame: EventReport, from: $producer.proxy, data: [$producer.id, n], within: 3s}
  - sweep:
      with: size
      over: [1, 9, 256]
      steps:
        - let: {event: [$producer.id, 0x1001, counting size]}
        - send:   {frame: EventWithPayload, from: $producer, data: event}
        - expect: {frame: EventWithPayload, from: $producer.proxy, data: event, within: 3s}
