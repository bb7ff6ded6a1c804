id: gw/routing/addressed
title: Addressed messages reach their node, and its answers come back
covers: [GW-1-b]
steps:
  - manual: tester
  - manual: far
  - call:   {find-proxy: {of: far}}
  - sweep:
      with: size
      over: [0, 1, 6, 7, 20]
      steps:
        - send:   {frame: Message, mti: 0xE48, to: far.proxy, data: counting size}
        - expect: {frame: Message, mti: 0xE48, from: tester.proxy, to: far, data: counting size, within: 3s}
        - send:   {frame: OIR, from: far, to: tester.proxy, data: [0x1043, 0x0E48, counting size]}
        - expect: {frame: OIR, from: far.proxy, to: tester, data: [0x1043, 0x0E48, counting size], within: 3s}
