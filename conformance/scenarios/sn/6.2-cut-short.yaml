id: sn/ask/cut-short
title: A reply that its sender terminates at any point leaves the node running
covers: [SN-6.2-c]
needs: [spare-time]
steps:
  - sweep:
      with: size
      over: [0..3, 9, 10, 12]
      steps:
        - call: make-node-ask-for-information
        - send:
            - {frame: NodeInfoReply, from: tester2, data: 04.41.00.41.00.41.00.41.00.02.42.00 first size}
            - {frame: TerminateDueToError, from: tester2, fields: {error: 0x2000, rejected: 0xDE8}}
        - alive
        # Time for a node that ends its wait only by a timeout.
        - collect:
            frame: NodeInfoRequest
            to: tester2
            for: 11s
            then: [send: {frame: OIR, from: tester2, fields: {error: 0x1043, rejected: 0xDE8}}]
