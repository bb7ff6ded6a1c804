id: ft/duplicate/silent-after-event
title: A node that reports a duplicate of its ID then sends nothing until it is reset
covers: [FT-6.2.6-d, FT-6.2.6-c]
leaves: silent
steps:
  - call: {reset-after-duplicate-event: {provided: bench.can_reset}}
  - let: {reported_before: dut.reported_duplicate}
  - send: {frame: AMD, from: stranger, data: dut.id}
  - expect:
      one-of:
        - {frame: EventReport, data: 01.01.00.00.00.00.02.01}
        - frame: AMR
          then:
            - warn:
                because: The node took a new alias. Two such nodes would restart each other for ever.
                proves: FT-6.2.6-a
            - not-applicable: The node does not send the duplicate event.
      otherwise:
        - if: {is: reported_before, then: [reset]}
        - not-applicable: The node does not send the duplicate event.
  # Frames that were already on their way may follow, but none that this AMD set off.
  - forbid: {any-of: [AMR, {frame: EventReport, data: 01.01.00.00.00.00.02.01}], for: 30ms}
  - send: &provocations
      - AME
      - {frame: AME, data: dut.id}
      - VerifyNodeGlobal
      - VerifyNodeAddressed
      - ProtocolSupportInquiry
      - {frame: Message, mti: 0x048}
      - {frame: Datagram, data: 0x7F}
      - IdentifyEventsGlobal
      - NodeInfoRequest
      - {frame: AMD, from: stranger, data: dut.id}
      - {frame: VerifiedNode, from: stranger, data: dut.id}
      - {frame: CID7, from: dut.alias}
      - {frame: AMD, from: dut.alias}
  - forbid: {frame: Any, even-unasked: true}
  # Where time costs nothing, or with --thorough, see that the silence lasts.
  - if:
      is: bench.thorough
      then:
        - wait: 35s
        - send: *provocations
        - forbid: {frame: Any, even-unasked: true}
