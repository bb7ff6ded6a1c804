id: ev/consumer/behind-long-reply
title: A burst of Identify Consumer is answered in full while a long reply waits for the bus
covers: [EV-6.4-a]
needs: [events, node-information]
# The inquiries win arbitration against the information reply. A node that lets no answer pass that
# reply (MN 7.3.7 allows it) must keep them all.
steps:
  # Twenty different events if it has so many, since one answer may serve two equal inquiries.
  - let: {events: [], range: []}
  - send: IdentifyEventsAddressed
  - collect:
      any-of:
        - frame: ConsumerIdentified
          save: {event: data}
          where: ((event first 2) != 0x0100) and ((length events) < 160)
          then: [let: {events: [events, event]}]
        - frame: ConsumerRangeIdentified
          save: {event: data}
          where: ((event first 2) != 0x0100) and (((event + 1) & 0x1F) <= 1)
          then: [let: {range: event}]
  # Only half of a range need be in use, so each of its events is tried alone first.
  - sweep:
      with: n
      over: 0..19
      where: ((length range) > 0) and ((length events) < 160)
      steps:
        - send: {frame: IdentifyConsumer, data: range ^ n}
        - expect:
            frame: ConsumerIdentified
            data: range ^ n
            then: [let: {events: [events, range ^ n]}]
            otherwise: [let: {range: []}]
  - not-applicable: {when: (length events) == 0, because: The node consumes no single event.}
  - let: {answered: []}
  - send: NodeInfoRequest
  - sweep: {with: event, in: events, size: 8, steps: [send: {frame: IdentifyConsumer, data: event}]}
  - collect:
      frame: ConsumerIdentified
      save: {event: data}
      then: [let: {answered: [answered, event]}]
  - sweep:
      with: event
      in: events
      size: 8
      steps:
        - let: {found: 0}
        - sweep: {with: other, in: answered, size: 8, where: other == event, steps: [let: {found: 1}]}
        - if:
            is: not found
            then:
              # A node that never answers for this event is the matter of ev/consumer/own-events.
              - send: {frame: IdentifyConsumer, data: event}
              - expect:
                  frame: ConsumerIdentified
                  data: event
                  optional: true
                  fail: The node answers this inquiry alone, but did not in the burst.
  - pass: {when: (length answered) > 0, because: The node left out no answer that it gives alone.}
