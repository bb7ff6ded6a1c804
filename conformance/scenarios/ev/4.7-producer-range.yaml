id: ev/producer/ranges
title: The node produces at least half of a range that it identifies
covers: [EV-4.7-a]
steps:
  - call: {list-ranges: {range: ProducerRangeIdentified}, save: ranges}
  - not-applicable: {unless: length ranges, because: The node identifies no range of its own as producer.}
  - sweep:
      with: range
      in: ranges
      size: 8
      steps:
        - call:
            sample-range:
              {value: range, ask: IdentifyProducer, single: ProducerIdentified, range: ProducerRangeIdentified}
            save: {asked: asked, found: found, by_range: ranges, mask: mask}
        - if:
            is: by_range > found
            then:
              - warn: {because: A range was the only answer to an inquiry about one event., proves: EV-6.3-a}
              - not-tested:
                  because: The node answers with the range, which does not show which of its events are in use.
                  remedy: Count them in the node's design, and state the outcome under `declared` in the profile.
        # A clock's ranges, of 15 or 16 bits, are sparse by its own standard. A sample needs a margin.
        - let: {clock: (mask == 0x7FFF) or (mask == 0xFFFF), margin: 1 + (mask >= asked)}
        - warn:
            when: clock and ((found * 2) < asked)
            because: The node answers for under half of the range, which only a clock may do.
        - fail:
            unless: clock or found
            because: The node answers for no event of its range.
            proves: EV-6.3-a
        - fail:
            unless: clock or (((found * 2) * margin) >= asked)
            because: The node answers for under half of the events in its range.
