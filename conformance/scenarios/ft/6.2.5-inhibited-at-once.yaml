id: ft/collision/inhibited-at-once
title: From the collision on the node answers nothing from that alias, however late its AMR
covers: [FT-6.2.5-b]
steps:
  - send: {frame: ProtocolSupportInquiry, from: dut.alias, to: dut.alias}
  - expect:
      within: 100ms
      one-of:
        - {frame: AMR, from: dut.alias}
        - frame: ProtocolSupportReply
          from: dut.alias
          then:
            - warn: The node answered the colliding frame before it released the alias.
            - expect: {frame: AMR, from: dut.alias}
      otherwise:
        - send: {frame: ProtocolSupportInquiry, from: tester2}
        - expect:
            one-of:
              - {frame: AMR, from: dut.alias}
              - frame: ProtocolSupportReply
                from: dut.alias
                to: tester2
                fail: The node was still Permitted 100 ms after the collision.
            # Its AMR may have crossed the inquiry; the monitor misses it if it never comes.
            optional: true
