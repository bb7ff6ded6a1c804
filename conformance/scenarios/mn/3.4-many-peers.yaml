id: mn/wear/many-peers
title: Dozens of nodes are each answered, whichever bytes their aliases have
covers: [MN-3.4.3-a, MN-3.5.1-a]
needs: [spare-time]
steps:
  - let: {peers: []}
  # The ends and the sign bit of each part, and bytes that text treats apart: LF, CR, ':' and ';'.
  - sweep:
      with: high
      over: [0x000, 0x100, 0x700, 0x800, 0xA00, 0xD00, 0xF00]
      steps:
        - sweep:
            with: low
            over: [0x00, 0x02, 0x0A, 0x0D, 0x3A, 0x3B, 0x7F, 0x80, 0xFF]
            where: unused (high | low)
            steps: [let: {peers: [peers, (high | low) bytes 2]}]
  - try:
      steps:
        - sweep:
            with: peer
            in: peers
            size: 2
            steps:
              - send: {frame: AMD, from: peer, data: [stranger.id first 4, peer]}
              - call: {ask: {request: {frame: ProtocolSupportInquiry, from: peer}, answer: {frame: Reply, to: peer}}}
              - call: {ask: {request: {frame: Message, mti: 0x048, from: peer}, answer: {frame: Reply, to: peer}}}
              - call: {ask-optional-requests: {asker: peer}}
        - wait: 4s
      finally:
        - sweep:
            with: peer
            in: peers
            size: 2
            steps: [send: {frame: AMR, from: peer, data: [stranger.id first 4, peer]}, wait: 4ms]
  - call: ask-mandatory-requests
