id: mn/reject/every-unassigned-global
title: Each unassigned global MTI is dropped without a reply
covers: [MN-3.5.2-a, MN-3.5.2-b]
steps:
  - sweep:
      with: mti
      over: 0x000..0xFF7
      where: ((mti & 0x008) == 0) and (not (assigned mti))
      steps:
        # With an Event ID if the MTI announces one.
        - send: {frame: Message, mti: mti, data: stranger.id bytes ((mti & 0x004) * 2)}
  # Its first bytes are not a destination.
  - send: {frame: Message, mti: 0x030, data: dut.alias}
  # Assigned messages that a node without events takes no part in.
  - send: [EventReport, IdentifyProducer, IdentifyConsumer, ProducerRangeIdentified, ConsumerRangeIdentified,
           ProducerIdentified, ProducerIdentifiedInvalid, ProducerIdentifiedReserved, ProducerIdentifiedUnknown,
           ConsumerIdentified, ConsumerIdentifiedInvalid, ConsumerIdentifiedReserved, ConsumerIdentifiedUnknown,
           VerifiedNode, VerifiedNodeSimple, InitializationComplete, InitializationCompleteSimple]
  - forbid:
      any-of:
        - OIR
        - TerminateDueToError
        - ProtocolSupportReply
        - AMR
        # A node may send these at any time, so no "shall" is broken.
        - {frame: VerifiedNode, proves: MN-3.5.2-b}
        - {frame: AMD, proves: MN-3.5.2-b}
