id: sn/reply/each-asker
title: Each request gets the same information, addressed to the asker
covers: [SN-6.2-a, SN-6.1-a, SN-6.3-a]
# The monitor reads each reply, and compares it with the one before.
steps:
  - each:
      with: asker
      in: [tester, tester, tester2, tester3]
      steps:
        - let: {answered: 0}
        - while:
            is: not answered
            at-most: 5
            steps:
              - send: {frame: NodeInfoRequest, from: $asker}
              - expect:
                  one-of:
                    - {frame: NodeInfoReply, to: $asker, part: first, then: [let: {answered: 1}]}
                    - {frame: NodeInfoReply, to: $asker, part: only, then: [let: {answered: 1}]}
                    - {frame: OIR, to: $asker, save: {code: error}, where: (code first 1) & 0x20}
                    - {frame: OIR, to: $asker, fail: The node claims the protocol and refuses it., proves: MN-3.4.3-b}
              - collect: {frame: NodeInfoReply, to: $asker}
            otherwise: [fail: The node was busy five times in a row with nothing else to do.]
