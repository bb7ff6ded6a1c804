id: ui/borrowed-id
title: A locomotive's Node ID is a valid address, and neither it nor a leased one gives Event IDs
covers: [UI-5.8-a, UI-5.8-b, UI-5.10-a]
procedures:
  judge-event-ids:
    about: No event that the node identifies may start with its Node ID.
    takes: {proves: required}
    steps:
      - let: {own: 0}
      - send: IdentifyEventsGlobal
      - collect:
          any-of:
            - {frame: ProducerIdentified, save: &event {event: data}, then: &compare [let: {own: own or ((event first 6) == dut.id)}]}
            - {frame: ProducerRangeIdentified, save: *event, then: *compare}
            - {frame: ConsumerIdentified, save: *event, then: *compare}
            - {frame: ConsumerRangeIdentified, save: *event, then: *compare}
      - fail: {when: own, because: An Event ID is made from the node's own ID., proves: $proves}
steps:
  - if:
      is: (dut.id first 1) == 0x06
      then:
        - check: {node-id-is-a-locomotive: {id: dut.id}}
        - call: {judge-event-ids: {proves: UI-5.8-b}}
      otherwise:
        - not-applicable: {because: The Node ID does not start with 06., proves: UI-5.8-a}
        - not-applicable: {because: The Node ID does not start with 06., proves: UI-5.8-b}
  - if:
      is: (dut.id first 1) == 0x08
      then: [call: {judge-event-ids: {proves: UI-5.10-a}}]
      otherwise: [not-applicable: {because: The Node ID does not start with 08., proves: UI-5.10-a}]
