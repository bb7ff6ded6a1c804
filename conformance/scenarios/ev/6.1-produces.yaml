id: ev/produce/report
title: The node produces an event by reporting it
covers: [EV-6.1-a]
# The monitor checks that the event has been identified, and that it is when asked for: of a range, only a
# report shows which events are in use.
steps:
  - repeat:
      times: 2
      steps:
        - action: {do: produce}
        - expect: {frame: EventReport, data: [any 8], within: 3s, save: {event: event}}
  - send: {frame: IdentifyProducer, data: event}
  - expect:
      frame: ProducerIdentified
      data: event
      otherwise:
        # The monitor leaves out the well-known ranges.
        - warn:
            when: ((event first 1) == 0x01) and ((event first 2) != 0x0100)
            because: The node does not identify an event that it has reported.
            proves: EV-6.3-a
