id: ev/consumer/own-events
title: Identify Consumer is answered for each event that the node consumes
covers: [EV-6.4-a]
# The monitor warns of a range that is the only answer.
steps:
  - call: {list-events: {single: ConsumerIdentified}, save: events}
  - not-applicable: {unless: length events, because: The node consumes no single event.}
  - sweep:
      with: event
      in: events
      size: 8
      steps:
        - send: {frame: IdentifyConsumer, data: event}
        - expect: {one-of: [{frame: ConsumerIdentified, data: event}, ConsumerRangeIdentified], meanwhile: true}
