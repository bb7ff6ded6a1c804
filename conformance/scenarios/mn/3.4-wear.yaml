id: mn/wear/requests
title: Each mandatory request is answered hundreds of times over
covers: [MN-3.4.3-a, MN-3.4.2-a, MN-3.4.2-b, MN-3.5.1-a]
needs: [spare-time]
steps:
  - each:
      with: round
      in:
        - [call: {ask: {request: ProtocolSupportInquiry, answer: {frame: Reply, to: tester}}}]
        - [call: {ask: {request: VerifyNodeAddressed, answer: VerifiedNode}}]
        - [call: {ask: {request: VerifyNodeGlobal, answer: VerifiedNode}}]
        - [call: {ask: {request: {frame: Message, mti: 0x048}, answer: {frame: Reply, to: tester}}}]
        - [call: {ask: {request: {frame: Message, mti: 0x048, data: counting 7}, answer: {frame: Reply, to: tester}}}]
        # What is owed no answer must be freed too.
        - - send:
              - {frame: OIR, fields: {error: 0x1043, rejected: 0x828}}
              - {frame: TerminateDueToError, fields: {error: 0x2000, rejected: 0x828}}
              - {frame: ProtocolSupportInquiry, to: stranger}
          - wait: 10ms
      steps: [call: {wear: {round: $round}}]
  - call: ask-mandatory-requests
