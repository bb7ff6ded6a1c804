id: mn/protocols/rejects-unclaimed
title: The node rejects the first request of each protocol that it does not claim
covers: [MN-3.5.1-a, MN-3.4.3-b, MN-3.3.5-a]
# Some nodes refuse with Terminate Due to Error, whose content the monitor judges.
steps:
  - if:
      is: not dut.claims.stream
      then:
        - send: {frame: StreamInitiateRequest, from: tester2, data: 00.40.00.00.04.00}
        - expect: {frame: Any, to: tester2}
  # Query Speeds only reads.
  - if:
      is: not dut.claims.train-control
      then:
        - send: {frame: TrainCommand, from: tester3, data: 0x10}
        - expect: {frame: Any, to: tester3}
  # A node with no events may answer with OIR, or with its empty list: silence.
  - if:
      is: not dut.claims.events
      then:
        - send: {frame: IdentifyEventsAddressed, from: tester4}
        - expect:
            optional: true
            one-of:
              - {frame: OIR, to: tester4}
              - frame: ProducerIdentified
                then: &unclaimed
                  - fail: {because: The node has events and does not claim them., proves: MN-3.4.3-b}
              - {frame: ConsumerIdentified, then: *unclaimed}
