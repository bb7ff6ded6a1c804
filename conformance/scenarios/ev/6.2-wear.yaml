id: ev/wear/inquiries
title: Events are identified hundreds of times over, and after hundreds of other nodes' events
covers: [EV-6.2-b, EV-6.3-a, EV-6.4-a]
needs: [spare-time]
steps:
  - call:
      wear:
        round: [send: [EventReport, {frame: EventWithPayload, data: [tester.id, 0x0001, 0x01]}], wait: 10ms]
  - each:
      with: role
      in:
        - [call: {list-events: {single: ProducerIdentified}, save: events}, let: {mti: 0x0914}]
        - [call: {list-events: {single: ConsumerIdentified}, save: events}, let: {mti: 0x08F4}]
      steps:
        - do: $role
        - if:
            is: length events
            then:
              - repeat:
                  times: 260
                  steps:
                    - send: {frame: Message, mti: mti, data: events first 8}
                    - expect: {frame: Any, data: events first 8, optional: true, otherwise: [stop]}
  # Up to 260 lists, and fewer if they are long.
  - let: {limit: bench.effort + 3000}
  - while:
      is: bench.effort < limit
      at-most: 260
      otherwise: []
      steps: [call: await-start-of-list, call: await-end-of-list]
