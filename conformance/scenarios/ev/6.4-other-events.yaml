id: ev/consumer/other-events
title: Identify Consumer is not answered for an event that the node does not list
covers: [EV-6.2-b, EV-6.4-c]
# An answer says that the node has the event, so the monitor also finds its list incomplete.
steps:
  - call: {last-listed-events: {}, save: {produced: produced, consumed: consumed}}
  # Events close to one that it consumes, and one that it has in the other role.
  - call:
      ask-about-other-events: {near: consumed, also: produced, ask: IdentifyConsumer, single: ConsumerIdentified}
      save: answered
  - sweep:
      with: event
      in: answered
      size: 8
      steps:
        - call: {is-listed: {event: event, single: ConsumerIdentified, range: ConsumerRangeIdentified}, save: listed}
        - warn: {unless: listed, because: The node answered for an event that is not in its list., proves: EV-6.4-c}
