id: ev/identify/events
title: Identify Events, global or addressed, draws the same full list each time
covers: [EV-6.2-a, EV-6.2-b, EV-6.2-c]
# The monitor checks each list against every event that the node has ever identified.
# Each request is a case, so that the next one's list cannot make up for it.
each:
  request: [IdentifyEventsAddressed, IdentifyEventsGlobal, IdentifyEventsAddressed, IdentifyEventsGlobal]
steps:
  # An event that the node owns up to when asked belongs in the list. Most are made from its ID.
  - sweep:
      with: n
      over: [0..3, 0x100, 0x101]
      steps:
        - send: [{frame: IdentifyProducer, data: [dut.id, n bytes 2]}, {frame: IdentifyConsumer, data: [dut.id, n bytes 2]}]
        - wait: 4ms
  - call: await-end-of-list
  - let: {listed: 0, routed: 0}
  - send: $request
  - collect:
      any-of:
        - frame: ProducerIdentified
          save: {event: data}
          then: &count [let: {listed: 1, routed: routed or ((event first 2) == 0x0100)}]
        - {frame: ProducerRangeIdentified, save: {event: data}, then: *count}
        - {frame: ConsumerIdentified, save: {event: data}, then: *count}
        - {frame: ConsumerRangeIdentified, save: {event: data}, then: *count}
        - {frame: OIR, to: tester, fail: The node claims events and refuses Identify Events., proves: MN-3.4.3-b}
  - not-tested: {unless: listed, because: The node identifies no events., remedy: Give it an event and run this again.}
  - not-applicable: {unless: routed, because: The node lists no automatically routed event., proves: EV-6.2-c}
