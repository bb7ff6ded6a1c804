id: dg/receive/while-busy
title: A datagram is answered while the node has much else to send
covers: [DG-6-a]
steps:
  # MTI 0x048 wins arbitration against its rejections, and each list of events is many frames.
  - send:
      - {frame: Message, mti: 0x048, from: tester2}
      - {frame: Message, mti: 0x048, from: tester3}
      - IdentifyEventsGlobal
  - exchange: {data: 0x7E, ok: true, rejected: true}
  - collect: {any-of: [ProducerIdentified, ConsumerIdentified, OIR]}
