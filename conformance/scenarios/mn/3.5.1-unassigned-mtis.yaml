id: mn/reject/every-unassigned-addressed
title: Each unassigned addressed MTI gets OIR
covers: [MN-3.5.1-a]
steps:
  - sweep:
      with: mti
      over: 0x008..0xFFF
      may-sample: true
      where: (mti & 0x008) and (not (assigned mti))
      steps:
        # With an Event ID if the MTI announces one.
        - send: {frame: Message, mti: mti, data: stranger.id bytes ((mti & 0x004) * 2)}
        - expect: {frame: OIR, to: tester, meanwhile: true}
