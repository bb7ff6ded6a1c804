id: ev/producer/own-events
title: Identify Producer is answered for each event that the node produces
covers: [EV-6.3-a]
# The monitor warns of a range that is the only answer.
steps:
  - call: {list-events: {single: ProducerIdentified}, save: events}
  - not-applicable: {unless: length events, because: The node produces no single event.}
  - sweep:
      with: event
      in: events
      size: 8
      steps:
        - send: {frame: IdentifyProducer, data: event}
        - expect: {one-of: [{frame: ProducerIdentified, data: event}, ProducerRangeIdentified], meanwhile: true}
