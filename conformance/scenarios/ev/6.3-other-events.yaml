id: ev/producer/other-events
title: Identify Producer is not answered for an event that the node does not list
covers: [EV-6.3-c]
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
        - fail: {unless: listed, because: The node answered for an event that is not in its list.}
