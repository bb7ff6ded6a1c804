id: mn/verify/answers-several-at-once
title: Several Verify Node ID at once get at least one reply, and so does the next
covers: [MN-3.4.2-b, MN-3.4.2-e]
steps:
  - each:
      with: asker
      in: [tester, tester2, tester3, tester4]
      steps:
        - send: {frame: VerifyNodeGlobal, from: $asker}
  # One for another node must not cancel them.
  - send: {frame: VerifyNodeGlobal, data: stranger.id}
  - expect: {frame: VerifiedNode, data: dut.id}
  - let: {replies: 1}
  - collect: {frame: VerifiedNode, until: replies == 4, then: [let: {replies: replies + 1}]}
  - not-applicable: {when: replies == 4, because: The node answers each request., proves: MN-3.4.2-e}
  - send: VerifyNodeGlobal
  - expect: {frame: VerifiedNode, data: dut.id}
