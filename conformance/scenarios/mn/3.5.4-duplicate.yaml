id: mn/duplicate/indicates
title: A message from the node's own ID makes it indicate an error
covers: [MN-3.5.4-a]
leaves: silent
steps:
  - send: VerifyNodeGlobal
  - expect: {frame: VerifiedNode, save: {own_mti: mti}, proves: MN-3.4.2-b}
  - let: {reported: 0, missed: 0, simple: (own_mti & 1) or dut.claims.simple}
  - sweep:
      with: mti
      # Verified Node ID and Initialization Complete, each with its Simple variant.
      over: [0x170, 0x100, 0x171, 0x101]
      # A Simple node need not receive a global message without the Simple bit.
      where: (mti & 0x010) or (not simple)
      steps:
        - call: reset-after-duplicate-event
        # A node that sent no event may have fallen silent all the same.
        - if: {is: missed, then: [ready]}
        - send: {frame: Message, mti: mti, from: stranger, data: dut.id}
        - expect:
            frame: EventReport
            data: 01.01.00.00.00.00.02.01
            then:
              - let: {reported: 1}
              - pass: {because: The node sent the duplicate event., proves: MN-3.5.4-a}
            otherwise:
              - let: {missed: 1}
              - fail: {when: profile.duplicate_event, because: The profile promises the duplicate event; none came.}
        - fail:
            when: reported and missed
            because: The node reports a duplicate for some of these messages and not others.
  - not-tested:
      unless: reported
      because: The node sent no duplicate event. It may have another indicator.
      remedy: "Watch it during this scenario, then name it in the profile: `indicators: {duplicate-id: ...}`."
  - send: {frame: VerifiedNode, from: stranger, data: dut.id}
  - expect:
      frame: EventReport
      data: 01.01.00.00.00.00.02.01
      then: [warn: {because: The node sent the event again at once., proves: MN-3.5.4-c}]
      otherwise: [pass: {because: The node sent it once., proves: MN-3.5.4-c}]
  # It may fall silent, but one that talks on must still serve.
  - if:
      is: bench.thorough
      then:
        - wait: 800ms
        - send: VerifyNodeGlobal
        - expect:
            frame: VerifiedNode
            otherwise: [forbid: {frame: EventReport, even-unasked: true, proves: MN-3.4.2-b}]
