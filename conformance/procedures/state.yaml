# What the scenarios on overlap, wear and uptime share. These provoke, and the monitor judges.
procedures:
  ask:
    about: Sends a request and awaits its answer. With none, it ends the case and leaves the verdict to the monitor.
    takes: {request: required, answer: required}
    steps:
      - send: $request
      - expect: {frame: $answer, optional: true, otherwise: [stop]}

  ask-mandatory-requests:
    about: Asks once for each answer that every node owes.
    takes: {asker: tester}
    steps:
      - call: {ask: {request: {frame: AME, from: $asker, data: dut.id}, answer: AMD}}
      - call: {ask: {request: {frame: CID7, from: dut.alias}, answer: RID}}
      - call: {ask: {request: {frame: VerifyNodeAddressed, from: $asker}, answer: VerifiedNode}}
      - call: {ask: {request: {frame: ProtocolSupportInquiry, from: $asker}, answer: {frame: Reply, to: $asker}}}
      - call: {ask: {request: {frame: Message, mti: 0x048, from: $asker}, answer: {frame: Reply, to: $asker}}}

  ask-optional-requests:
    about: Asks once for an answer of each further protocol that the node claims.
    takes: {asker: tester}
    steps:
      - if: {is: dut.claims.node-information, then: [call: {read-information: {asker: $asker}}]}
      - if:
          is: dut.claims.datagram
          then:
            - call: {ask: {request: {frame: Datagram, from: $asker, data: 0x7E times 9}, answer: {frame: Reply, to: $asker}}}

  wear:
    about: Plays `round` 260 times, so that a counter of eight bits wraps and any small pool runs out.
    takes: {round: required}
    steps:
      - repeat: {times: 260, steps: [do: $round]}

  interrupt-in-every-way:
    about: >
      Plays `begin`, which starts something long between the node and tester2, and `finish`, with each kind of other
      traffic in between. Then it cuts the activity short by each side's loss of its alias, plays `abandon`, and
      has it done once more.
    takes: {begin: required, finish: required, abandon: required}
    steps:
      - let: {bystander: stranger.alias, id: stranger.id ^ 0x40}
      - each:
          with: traffic
          in:
            - [{frame: CID7, from: dut.alias}, {frame: CID4, from: dut.alias}]
            - {frame: AME, from: tester3, data: dut.id}
            - {frame: VerifyNodeGlobal, from: tester3}
            - {frame: VerifyNodeAddressed, from: tester3}
            - {frame: ProtocolSupportInquiry, from: tester3}
            - {frame: Message, mti: 0x048, from: tester3, data: counting 9}
            - {frame: NodeInfoRequest, from: tester3}
            - {frame: IdentifyEventsGlobal, from: tester3}
            - [{frame: IdentifyProducer, from: tester3}, {frame: IdentifyConsumer, from: tester3}]
            - {frame: Datagram, from: tester3, data: 0x7F times 20}
            - {frame: EventWithPayload, from: tester3, data: [tester3.id, 0x0001, counting 12]}
            - {frame: TerminateDueToError, from: tester3, fields: {error: 0x2000, rejected: 0x828}}
            - {frame: OIR, from: tester3, fields: {error: 0x1043, rejected: 0x828}}
            - [{frame: DatagramReceivedOK, from: tester3, data: 0x00}, {frame: DatagramRejected, from: tester3, data: 0x1042}]
            - [{frame: Datagram, from: tester3, to: tester4, data: 0x7F times 20}, {frame: DatagramRejected, from: tester4, to: tester3, data: 0x1042}]
            - - {frame: RID, from: bystander}
              - {frame: AMD, from: bystander, data: id}
              - {frame: InitializationComplete, from: bystander, data: id}
            - {frame: AMR, from: bystander, data: id}
          steps: [do: $begin, send: $traffic, do: $finish]
      - do: $begin
      - leave: tester2
      - send: {frame: AMR, from: tester2}
      - wait: 4s
      - join: tester2
      - do: [do: $abandon, do: $begin, do: $finish]
      - do: $begin
      - call: move-to-new-alias
      - do: [do: $abandon, do: $begin, do: $finish]

  at-each-wrap:
    about: >
      Plays `steps` 100 ms before each time since `start` at which a common counter wraps or turns negative. It goes
      as far as 66 s. In virtual time it goes on to 50 days, or as far as `effort` lasts on a device that wants ticks.
    takes: {start: required, steps: required, effort: 45000}
    steps:
      - wait: 4s
      - let: {before: bench.effort}
      - wait: 4s
      - let: {rate: bench.effort - before, reached: 0}
      - each:
          with: moment
          in:
            - 100ms << 7    # ticks of 100 ms in 8 bits
            - 100ms << 8
            - 1ms << 15     # milliseconds in 16 bits
            - 1ms << 16
            - 10ms << 15    # ticks of 10 ms in 16 bits
            - 10ms << 16
            - 1 << 31       # microseconds in 32 bits
            - 100ms << 15
            - 1 << 32
            - 100ms << 16
            - 1s << 15      # seconds in 16 bits
            - 1s << 16
            - 1ms << 31     # milliseconds in 32 bits
            - 1ms << 32
          steps:
            - let: {age: $moment}
            - let: {due: (start + age) - 100ms, limit: bench.effort + effort}
            - if:
                is: (age < 66s) or (bench.virtual and (((age / 4s) * rate) <= effort))
                then:
                  # A frame every 35 minutes lets an idle device see its clock before that wraps.
                  - while:
                      is: ((bench.now + 2105s) < due) and (bench.effort < limit)
                      at-most: 2048
                      steps: [wait: 2100s, send: RID]
                  - if:
                      is: ((bench.now + 3s) < due) and ((bench.now + 2105s) >= due)
                      then: [wait: (due - bench.now) - 3s, alive]
                  - if:
                      is: (bench.now < due) and ((bench.now + 4s) > due)
                      then: [wait: due - bench.now, do: $steps, let: {reached: age}]
      - if:
          is: reached < (1ms << 32)
          then: [note: "Not every wrap of a clock was reached. That takes virtual time, and a device that is idle for long."]
