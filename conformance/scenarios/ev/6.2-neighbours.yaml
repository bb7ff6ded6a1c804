id: ev/values/neighbours
title: The node owns up to no event beside those that it lists, or just past the ends of its ranges
covers: [EV-6.2-b]
needs: [spare-time]
steps:
  - let: {near: []}
  - send: IdentifyEventsAddressed
  # Well-known events are left out, since an inquiry about one may be a command.
  - collect:
      any-of:
        - frame: ProducerIdentified
          save: {event: data}
          where: &own ((event first 1) != 0x01) and ((event first 3) != 0x090099)
          then: &single [let: {near: [near, event - 1, event + 1]}]
        - {frame: ConsumerIdentified, save: {event: data}, where: *own, then: *single}
        - frame: ProducerRangeIdentified
          save: {event: data}
          where: *own
          then: &range
            - call: {mask-of-range: {value: event}, save: mask}
            - let: {top: event | mask}
            - let: {near: [near, (top ^ mask) - 1, top ^ mask, top, top + 1]}
        - {frame: ConsumerRangeIdentified, save: {event: data}, where: *own, then: *range}
  - not-applicable: {unless: length near, because: The node lists no event of its own.}
  - sweep:
      with: event
      in: [near first 256, (near skip 256) last 256]
      size: 8
      # An unused slot may hold all zeros or all ones.
      where: (event != 0) and ((event + 1) != 0)
      steps: [send: [{frame: IdentifyProducer, data: event}, {frame: IdentifyConsumer, data: event}], wait: 20ms]
  - call: await-end-of-list
  # The monitor looks in this list for each event that the node has answered for.
  - call: await-start-of-list
  - call: await-end-of-list
