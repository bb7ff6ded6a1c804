id: dg/overlap/six-sources
title: Each of six datagrams that overlap is answered, though the node may lack the buffers
covers: [DG-7.2-a]
steps:
  - each:
      with: sender
      in: [tester, tester2, tester3, tester4, tester5, tester6]
      steps:
        - send: {frame: DatagramFirst, from: $sender, data: 0x7E times 8}
        - wait: 5ms
  - each:
      with: sender
      in: [tester6, tester5, tester4, tester3, tester2, tester]
      steps:
        - send: {frame: DatagramLast, from: $sender, data: 0x7E}
        - wait: 5ms
  # A rejection may come at either frame, or at both. The monitor pairs each with its datagram.
  - let: {answers: 0}
  - collect:
      any-of:
        - {frame: DatagramRejected, then: &count [let: {answers: answers + 1}]}
        - {frame: DatagramReceivedOK, then: *count}
  - fail: {when: answers < 6, because: The six datagrams got fewer than six answers.}
