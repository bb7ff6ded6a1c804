id: mn/protocols/answers
title: A Protocol Support Inquiry gets a reply to its asker, each time and with six at once
covers: [MN-3.4.3-a, MN-3.3.7-a, MN-7.3.1.3-a, MN-3.7-a]
steps:
  - each:
      with: asker
      in: [tester, tester, tester2, tester3, tester4, tester5]
      may-sample: true
      steps:
        - send: {frame: ProtocolSupportInquiry, from: $asker}
        - expect: {frame: ProtocolSupportReply, to: $asker, data: [any 1, more]}
  - repeat:
      times: 2
      steps:
        - each:
            with: asker
            in: &all [tester, tester2, tester3, tester4, tester5, tester6]
            steps: [send: {frame: ProtocolSupportInquiry, from: $asker}]
        - each:
            with: asker
            in: *all
            steps: [expect: {frame: ProtocolSupportReply, to: $asker, meanwhile: true}]
        - wait: replies
