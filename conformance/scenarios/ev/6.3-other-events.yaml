id: ev/producer/other-events
title: Identify Producer is not answered for an event that the node does not list
covers: [EV-6.2-b, EV-6.3-c]
# An answer says that the node has the event, so the monitor also finds its list incomplete.
steps:
  - call: {last-listed-events: {}, save: {produced: produced, consumed: consumed}}
  # Events close to one that it produces, and one that it has in the other role.
  - call:
      ask-about-other-events: {near: produced, also: consumed, ask: IdentifyProducer, single: ProducerIdentified}
      save: answered
  - sweep:
      with: event
      in: answered
      size: 8
      steps:
        - call: {is-listed: {event: event, single: ProducerIdentified, range: ProducerRangeIdentified}, save: listed}
        - warn: {unless: listed, because: The node answered for an event that is not in its list., proves: EV-6.3-c}
