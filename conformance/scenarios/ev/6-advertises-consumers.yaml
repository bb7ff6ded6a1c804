id: ev/advertise/consumers
title: After it starts, the node identifies the events that it consumes
covers: [EV-6-b, EV-5-a]
given: power-up
needs: [events, automatic-reset]
steps:
  # The node must hold back its answer to this until it is Initialized.
  - expect: {frame: CID4, within: boot, proves: FT-6.2.1-a}
  - expect: {frame: InitializationComplete, within: boot, proves: MN-3.4.1-a, meanwhile: true}
  - send: IdentifyEventsGlobal
  - wait: replies
  - call: await-end-of-list
  - reset
  - expect: {frame: InitializationComplete, within: boot, proves: MN-3.4.1-a}
  - expect:
      within: 3s
      optional: true
      one-of:
        - {frame: ConsumerIdentified, then: [call: await-end-of-list, stop]}
        - {frame: ConsumerRangeIdentified, then: [call: await-end-of-list, stop]}
  - send: IdentifyEventsGlobal
  - expect:
      optional: true
      one-of:
        - frame: ConsumerIdentified
          save: {event: data}
          where: (event first 2) != 0x0100
          then: &unasked
            - warn: The node identified this event only when asked, so a gateway may not pass it on.
        - {frame: ConsumerRangeIdentified, save: {event: data}, where: (event first 2) != 0x0100, then: *unasked}
      otherwise:
        - not-applicable: {because: The node consumes no event that needs it., proves: EV-6-b}
