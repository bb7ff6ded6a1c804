id: mn/start/initialization-comes-first
title: Requests during the login are not answered before Initialization Complete
covers: [MN-3.2-a, MN-3.4.1-a]
given: power-up
needs: [automatic-reset]
steps:
  - reserving
  - send:
      - {frame: VerifyNodeGlobal, while: reserving}
      - {frame: ProtocolSupportInquiry, to: dut.tentative, while: reserving}
  - expect: {frame: AMD, within: boot, proves: FT-6.2.2-b}
  - expect:
      within: 3ms
      one-of:
        - InitializationComplete
        - {frame: Message, fail: This came before Initialization Complete.}
      # The node is Permitted and not yet Initialized: ask again.
      otherwise:
        - if:
            is: not dut.initialized
            then:
              - send: [VerifyNodeGlobal, ProtocolSupportInquiry, {frame: Message, mti: 0x048}]
  - logged-in: {proves: MN-3.4.1-a}
