id: ft/wear/control-frames
title: Control frames are answered hundreds of times over
covers: [FT-6.2.5-a, FT-6.2.3-a, FT-6.2.3-c]
needs: [spare-time]
steps:
  - each:
      with: round
      in:
        - [call: {ask: {request: {frame: CID7, from: dut.alias}, answer: RID}}]
        - [call: {ask: {request: {frame: AME, data: dut.id}, answer: AMD}}]
        - [call: {ask: {request: AME, answer: AMD}}]
      steps: [call: {wear: {round: $round}}]
