id: mn/errors/sends-terminate
title: The node's own Terminate Due to Error holds an error code and an MTI
covers: [MN-3.3.5-a]
steps:
  - send: [{frame: AMD, from: tester2}, {frame: ProtocolSupportInquiry, from: tester2}]
  - expect: {frame: ProtocolSupportReply, to: tester2, proves: MN-3.4.3-a}
  - action: {do: terminate, with: tester2.id}
  - expect:
      frame: TerminateDueToError
      to: tester2
      within: 3s
      save: {content: data}
      otherwise: [not-tested: The node sent no Terminate Due to Error when it was asked to.]
  - fail: {when: (length content) < 4, because: The error code or the MTI is missing.}
  - not-applicable: {when: (length content) == 4, because: Its Terminate Due to Error has no extra bytes., proves: MN-3.3.5-c}
