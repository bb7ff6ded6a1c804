id: ft/collision/stops-using-alias
title: After its AMR the node sends nothing more from that alias, and answers nothing sent to it
covers: [FT-6.2.5-b, FT-5-b, FT-6.3-a, MN-3.7-a]
steps:
  - let: {lost: dut.alias}
  - send: {frame: AMD, from: lost}
  - expect: {frame: AMR, from: lost, data: dut.id}
  # Once while it is Inhibited, and once when it may be back on another alias.
  - each:
      with: pause
      in: [30ms, 220ms]
      steps:
        - wait: $pause
        - send:
            - {frame: AME}
            - {frame: AME, data: dut.id}
            - {frame: VerifyNodeGlobal}
            - {frame: ProtocolSupportInquiry, from: tester3, to: lost}
            - {frame: CID7, from: lost}
            - {frame: RID, from: lost}
  - expect:
      optional: true
      one-of:
        # It may try the same alias again, from the start.
        - {frame: CID, from: lost}
        - {frame: Any, from: lost, fail: The node went on using an alias that it had released.}
        - frame: ProtocolSupportReply
          to: tester3
          fail: The node answered a message to an alias that it had released.
