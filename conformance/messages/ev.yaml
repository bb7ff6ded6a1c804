standard: EV
messages:
  - {name: EventReport, also: [PCER, ProducerConsumerEventReport], title: Event Report,
     mti: 0x5B4, harm: consume, fields: &event [{name: event, kind: event-id}]}
  - {name: IdentifyConsumer, title: Identify Consumer, mti: 0x8F4, reply: ConsumerIdentified, fields: *event}
  - {name: ConsumerIdentified, title: Consumer Identified (valid),
     mti: 0x4C4, variants: 0x3, fields: *event}
  - {name: ConsumerIdentifiedInvalid, title: Consumer Identified (invalid), mti: 0x4C5, fields: *event}
  - {name: ConsumerIdentifiedReserved, title: Consumer Identified (reserved), mti: 0x4C6, fields: *event}
  - {name: ConsumerIdentifiedUnknown, title: Consumer Identified (unknown), mti: 0x4C7, fields: *event}
  - {name: ConsumerRangeIdentified, title: Consumer Range Identified, mti: 0x4A4,
     fields: &range [{name: range, kind: event-range}]}
  - {name: IdentifyProducer, title: Identify Producer, mti: 0x914, reply: ProducerIdentified, fields: *event}
  - {name: ProducerIdentified, title: Producer Identified (valid), mti: 0x544, variants: 0x3, fields: *event}
  - {name: ProducerIdentifiedInvalid, title: Producer Identified (invalid), mti: 0x545, fields: *event}
  - {name: ProducerIdentifiedReserved, title: Producer Identified (reserved), mti: 0x546, fields: *event}
  - {name: ProducerIdentifiedUnknown, title: Producer Identified (unknown), mti: 0x547, fields: *event}
  - {name: ProducerRangeIdentified, title: Producer Range Identified, mti: 0x524, fields: *range}
  - {name: IdentifyEventsGlobal, also: IdentifyEvents, title: Identify Events (global), mti: 0x970}
  - {name: IdentifyEventsAddressed, title: Identify Events, mti: 0x968}
  - {name: LearnEvent, title: Learn Event, mti: 0x594, harm: erase, fields: *event}
  # The whole message has the MTI of its last frame, and then each of its frames has a name too.
  - {name: EventWithPayload, also: PCERWithPayload, title: Event Report, mti: 0xF14, longest: 264,
     harm: consume, fields: [{name: event, kind: event-id}, {name: payload, kind: bytes}]}
  - {name: EventPayloadFirst, title: Event Report with Payload (first), mti: 0xF16, one-frame: true,
     fields: *event}
  - {name: EventPayloadMiddle, title: Event Report with Payload (middle), mti: 0xF15, one-frame: true,
     fields: &payload [{name: payload, kind: bytes}]}
  - {name: EventPayloadLast, title: Event Report with Payload (last), mti: 0xF14, one-frame: true,
     fields: *payload}

events:
  - {value: 0x010000000000FFFF, meaning: emergency off}
  - {value: 0x010000000000FFFE, meaning: clear emergency off}
  - {value: 0x010000000000FFFD, meaning: emergency stop}
  - {value: 0x010000000000FFFC, meaning: clear emergency stop}
  - {value: 0x010000000000FFF8, meaning: new log entry}
  - {value: 0x010000000000FE00, meaning: ident button}
  - {value: 0x0101000000000201, meaning: duplicate Node ID}
  - {value: 0x0101000000000303, meaning: is a train}
