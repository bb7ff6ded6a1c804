id: mn/verify/answers
title: Verify Node ID gets Verified Node ID, each time and from any asker
covers: [MN-3.4.2-b, MN-3.4.2-c, MN-3.4.2-a, MN-3.3.3-a, MN-3.7-a]
steps:
  - each:
      with: asker
      in: [tester, tester, tester2, tester3, tester4]
      may-sample: true
      steps:
        - send: {frame: VerifyNodeGlobal, from: $asker}
        - expect: {frame: VerifiedNode, from: dut.alias, data: dut.id, proves: MN-3.4.2-b}
        - send: {frame: VerifyNodeGlobal, from: $asker, data: dut.id}
        - expect: {frame: VerifiedNode, from: dut.alias, data: dut.id, proves: MN-3.4.2-c}
        - each:
            with: content
            in: [[], dut.id, stranger.id]
            steps:
              - send: {frame: VerifyNodeAddressed, from: $asker, data: $content}
              - expect: {frame: VerifiedNode, from: dut.alias, data: dut.id, proves: MN-3.4.2-a}
