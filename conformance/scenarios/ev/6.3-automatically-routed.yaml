id: ev/identify/automatically-routed
title: The node may answer for automatically routed events
covers: [EV-6.3-b, EV-6.4-b]
steps:
  - let: {produces: 0, consumes: 0}
  - sweep:
      with: suffix
      over: [0xFFFC..0xFFFF, 0xFFF8, 0xFFF0, 0xFFF1, 0xFE00]
      steps:
        - send:
            - {frame: IdentifyProducer, data: [01.00.00.00.00.00, suffix]}
            - {frame: IdentifyConsumer, data: [01.00.00.00.00.00, suffix]}
        - wait: 4ms
  - collect:
      any-of:
        - {frame: ProducerIdentified, data: [0x0100, more], then: [let: {produces: 1}]}
        - {frame: ConsumerIdentified, data: [0x0100, more], then: [let: {consumes: 1}]}
  - not-applicable: {unless: produces, because: It answers for none., proves: EV-6.3-b}
  - not-applicable: {unless: consumes, because: It answers for none., proves: EV-6.4-b}
