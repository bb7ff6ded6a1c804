id: ft/duplicate/drops-waiting-replies
title: Replies that were waiting do not follow the duplicate event
covers: [FT-6.2.6-d]
needs: [automatic-reset]
leaves: silent
steps:
  - call: reset-after-duplicate-event
  - send: [ProtocolSupportInquiry, {frame: AMD, from: stranger, data: dut.id}]
  - expect:
      one-of:
        - {frame: ProtocolSupportReply, then: [not-applicable: The node had no reply waiting.]}
        - {frame: EventReport, data: 01.01.00.00.00.00.02.01}
      otherwise: [not-applicable: The node does not send the duplicate event.]
  - wait: 30ms
  # Frames in flight may come until now; the next step looks at those from this one on.
  - send: {frame: VerifiedNode, from: tester3}
  - forbid: {frame: Any, even-unasked: true}
finally:
  - reset
