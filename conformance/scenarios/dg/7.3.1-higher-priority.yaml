id: dg/frames/higher-priority-between
title: A datagram is answered when its sender puts frames of higher priority between its own
covers: [DG-7.3.1-d]
steps:
  - send: {frame: DatagramFirst, data: 0x7E times 2}
  - each:
      with: frame
      in:
        - {frame: AME, data: stranger.id}
        - RID
        - EventReport
        - VerifiedNode
        - IdentifyProducer
        - ProtocolSupportInquiry
        - {frame: Message, mti: 0x048, to: stranger, data: counting 9}
        - {frame: DatagramReceivedOK, to: stranger, data: 0x00}
      steps:
        - send: [$frame, {frame: DatagramMiddle, data: 0x7E times 2}]
        - wait: 4ms
  - send: {frame: DatagramLast, data: 0x7E}
  - call: {expect-any-answer-but-out-of-order: {proves: DG-7.3.1-d}}
