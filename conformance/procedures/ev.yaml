# Where a procedure serves both roles, `single` is ProducerIdentified or ConsumerIdentified,
# and `range` is ProducerRangeIdentified or ConsumerRangeIdentified.
procedures:
  await-end-of-list:
    about: Waits until the node has no more events to identify.
    steps:
      - collect: {any-of: [ProducerIdentified, ProducerRangeIdentified, ConsumerIdentified, ConsumerRangeIdentified]}

  list-events:
    about: Gives the first and the last 16 events that the node lists in one role, but no automatically routed one.
    takes: {single: required}
    steps:
      - let: {events: []}
      - send: IdentifyEventsAddressed
      - collect:
          frame: $single
          save: {event: event}
          where: (event first 2) != 0x0100
          then: [let: {events: [events, event]}]
      - let: {ends: [events first 128, (events skip 128) last 128]}
    gives: ends

  list-ranges:
    about: >
      Gives the first four ranges that the node lists in one role. It leaves out the well-known ranges,
      which other standards define and may leave sparse.
    takes: {range: required}
    steps:
      - let: {ranges: []}
      - send: IdentifyEventsAddressed
      - collect:
          frame: $range
          save: {found: range}
          where: ((found first 1) != 0x01) and ((found first 3) != 0x090099)
          then: [let: {ranges: [ranges, found]}]
    gives: ranges first 32

  mask-of-range:
    about: Gives the bits that vary within a range, which are the run of equal bits at its low end.
    takes: {value: required}
    steps:
      - let: {ones: value ^ ((value & 1) - 1)}
    gives: (ones ^ (ones + 1)) >> 1

  sample-range:
    about: >
      Asks about every event of a small range, or 64 spread over a large one.
      Gives how many it asked about, how many answers it found, and the range's mask.
      Ranges that come in answer show nothing about single events, and are counted apart.
    takes: {value: required, ask: required, single: required, range: required}
    steps:
      - call: {mask-of-range: {value: value}, save: mask}
      - let: {step: mask >> 6, base: (value | mask) ^ mask, asked: 0, found: 0, ranges: 0}
      - sweep:
          with: n
          over: 0..63
          where: n <= mask
          steps:
            - send: {frame: $ask, data: (base + ((step + 1) * n)) + (step & n)}
            - let: {asked: asked + 1}
            - wait: 4ms
      - collect:
          any-of:
            - frame: $single
              save: {event: event}
              where: (event | mask) == (base | mask)
              then: [let: {found: found + 1}]
            - {frame: $range, then: [let: {ranges: ranges + 1}]}
    gives: {asked: asked, found: found, ranges: ranges, mask: mask}

  last-listed-events:
    about: Gives the last event that the node lists as produced, and as consumed; a stranger's where it lists none.
    steps:
      - let: {produced: [stranger.id, 0x0001], consumed: [stranger.id, 0x0002]}
      - send: IdentifyEventsAddressed
      - collect:
          any-of:
            - {frame: ProducerIdentified, save: {produced: event}}
            - {frame: ConsumerIdentified, save: {consumed: event}}
    gives: {produced: produced, consumed: consumed}

  ask-about-other-events:
    about: >
      Asks about the events that differ from `near` in one bit of each byte, and about `also`.
      Gives the first four that the node answers for, but no automatically routed one.
    takes: {near: required, also: required, ask: required, single: required}
    steps:
      - sweep:
          with: bit
          over: [7, 15, 23, 31, 39, 47, 55, 63]
          steps: [send: {frame: $ask, data: near ^ (1 << bit)}]
      - send: {frame: $ask, data: also}
      - let: {answered: []}
      - collect:
          frame: $single
          save: {event: event}
          # A number with at most one bit set shares none with the number below it.
          where: ((event first 2) != 0x0100) and ((event == also) or (((event ^ near) & ((event ^ near) - 1)) == 0))
          then: [let: {answered: [answered, event]}]
    gives: answered first 32

  is-listed:
    about: Gives whether the node lists an event in one role, by itself or within a range.
    takes: {event: required, single: required, range: required}
    steps:
      - let: {listed: 0}
      - send: IdentifyEventsAddressed
      - collect:
          any-of:
            - {frame: $single, data: event, then: [let: {listed: 1}]}
            - frame: $range
              save: {value: range}
              then:
                - call: {mask-of-range: {value: value}, save: mask}
                - let: {listed: listed or ((value ^ event) <= mask)}
    gives: listed

  await-payload-frame:
    about: Awaits a frame of the event with payload that an action has asked for.
    takes: {frame: EventPayloadLast}
    steps:
      - expect:
          frame: $frame
          within: 3s
          otherwise: [not-tested: The node sent no event with payload when it was asked to.]

  await-start-of-list:
    about: Asks the node for its events, and goes on at the first.
    takes: {asker: tester}
    steps:
      - send: {frame: IdentifyEventsAddressed, from: $asker}
      - expect:
          one-of: [ProducerIdentified, ProducerRangeIdentified, ConsumerIdentified, ConsumerRangeIdentified]
          otherwise: [not-applicable: The node identifies no events.]
