id: mn/reject/unknown-multi-frame
title: An unknown message of several frames gets OIR
covers: [MN-3.5.1-a, MN-3.5.1-c]
steps:
  - each:
      with: size
      in: [7, 18]
      may-sample: true
      steps:
        - send: {frame: Message, mti: 0x048, data: counting $size}
        - expect: {frame: OIR, to: tester}
        - alive
  # With the Event ID that its MTI announces.
  - send: {frame: Message, mti: 0x04C, from: tester2, data: counting 8}
  - expect: {frame: OIR, to: tester2}
