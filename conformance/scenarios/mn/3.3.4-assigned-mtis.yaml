id: mn/reject/names-assigned-mti
title: An OIR for an assigned message names its MTI too
covers: [MN-3.3.4-a]
# A node may take these in silence. None of them commands anything.
steps:
  - let: {sent: [0x0948, 0x0549, 0x09E9, 0x01E8, 0x0DA8, 0x01E9, 0x0888, 0x08A8], rejections: 0}
  - each:
      with: message
      in:
        - {frame: Message, mti: 0x948}
        - {frame: Message, mti: 0x549}
        - {frame: Message, mti: 0x9E9}
        - {frame: Message, mti: 0x1E8, data: 0x00 times 2}
        - TrainInfoRequest
        - {frame: TrainReply, data: 11.00.00.00.00.00}
        - {frame: StreamDataProceed, data: 04.05}
        - {frame: StreamDataComplete, data: 04.05}
      steps:
        - send: $message
        - wait: 10ms
  - collect:
      frame: OIR
      to: tester
      save: {named: rejected}
      then:
        - let: {known: 0, rejections: rejections + 1}
        - sweep: {with: mti, in: sent, size: 2, where: mti == named, steps: [let: {known: 1}]}
        - fail: {unless: known, because: The OIR does not hold the rejected MTI.}
  - not-applicable: {unless: rejections, because: The node rejects none of these.}
