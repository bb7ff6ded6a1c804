id: mn/timing/keeps-datagram-3s
title: A node does not report a timeout for a datagram until 3 seconds have passed
covers: [MN-3.7-b]
needs: [datagram]
steps:
  - not-tested:
      unless: bench.virtual
      because: Only a virtual clock can come so close to the limit.
      remedy: "Run the stack through lockstep:."
  - send: {frame: DatagramFirst, data: 0x7E times 8}
  - forbid:
      frame: DatagramRejected
      to: tester
      save: {code: error}
      where: (code & 0xFFF0) == 0x2010
      for: 2990ms
  - send: {frame: DatagramLast, data: 0x7E}
  - expect: {frame: Reply, to: tester, optional: true}
