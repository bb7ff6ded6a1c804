id: mn/values/every-message-for-others
title: No harmless addressed message that is for another node gets an answer
covers: [MN-3.5.1-b]
needs: [spare-time]
steps:
  - let: {other: stranger.alias}
  - sweep:
      with: mti
      over: 0x008..0xFFF
      where: (mti & 0x008) and (harmless mti)
      steps:
        - send: {frame: Message, mti: mti, to: other, data: (tester.id times 2) first (longest mti)}
        - wait: 4ms
  - forbid:
      any-of:
        - {frame: Reply, to: tester}
        - {frame: TrainInfoReply, to: tester}
        - {frame: StreamInitiateReply, to: tester}
