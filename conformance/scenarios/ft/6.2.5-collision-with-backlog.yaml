id: ft/collision/serves-after-backlog
title: A node that loses its alias with replies waiting is addressable on the next one
covers: [FT-6.2.5-b]
each:
  backlog: [2, 3]
steps:
  - not-tested:
      unless: bench.virtual
      because: Only a virtual clock can place the collision among the replies.
      remedy: "Run the stack through lockstep:."
  # These win arbitration against their own rejections.
  - repeat: {times: $backlog, steps: [send: {frame: Message, mti: 0x048}]}
  - let: {lost: dut.alias}
  - send: {frame: RID, from: lost}
  - expect: {frame: AMR, from: lost}
  - wait: 4s
  - if:
      is: dut.permitted and dut.initialized
      then:
        - send: ProtocolSupportInquiry
        - expect: {frame: ProtocolSupportReply, to: tester, proves: MN-3.4.3-a}
