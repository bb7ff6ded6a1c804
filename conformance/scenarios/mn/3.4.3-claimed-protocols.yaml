id: mn/protocols/knows-what-it-claims
title: A node that claims streams, trains or Memory Configuration knows their first request
covers: [MN-3.4.3-b]
steps:
  - not-applicable:
      unless: dut.claims.stream or dut.claims.train-control or dut.claims.memory-configuration
      because: The node claims none of these protocols.
  - if:
      is: dut.claims.stream
      then:
        - send: {frame: StreamInitiateRequest, from: tester2, data: 00.40.00.00.04.00}
        - expect:
            optional: true
            one-of:
              - frame: OIR
                to: tester2
                fields: {error: 0x1043}
                fail: The node claims streams and does not know Stream Initiate Request.
              - {frame: Any, to: tester2}
        - send: {frame: TerminateDueToError, from: tester2, fields: {error: 0x1000, rejected: 0x868}}
  # Query Speeds only reads.
  - if:
      is: dut.claims.train-control
      then:
        - send: {frame: TrainCommand, from: tester3, data: 0x10}
        - expect:
            optional: true
            one-of:
              - frame: OIR
                to: tester3
                fields: {error: 0x1043}
                fail: The node claims Train Control and does not know its commands.
              - {frame: Any, to: tester3}
  - if:
      is: dut.claims.memory-configuration
      then:
        - send: {frame: Datagram, from: tester4, data: 0x7F}
        - expect:
            proves: MN-3.5.1-a
            one-of:
              - frame: OIR
                to: tester4
                then: [fail: The node claims Memory Configuration and has no datagrams to carry it.]
              - {frame: Reply, to: tester4}
