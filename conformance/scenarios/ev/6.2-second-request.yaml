id: ev/identify/second-request
title: An Identify Events that comes in the middle of a list draws the whole list
covers: [EV-6.2-a, EV-6.2-b]
each:
  second: [IdentifyEventsGlobal, IdentifyEventsAddressed]
# The monitor checks that each event follows the second request.
steps:
  - each:
      with: first
      in: [IdentifyEventsGlobal, IdentifyEventsAddressed]
      steps:
        - send: $first
        - expect:
            one-of: [ProducerIdentified, ProducerRangeIdentified, ConsumerIdentified, ConsumerRangeIdentified]
            otherwise: [not-applicable: The node identifies no events.]
        - send: {frame: $second, from: tester2}
        - call: await-end-of-list
