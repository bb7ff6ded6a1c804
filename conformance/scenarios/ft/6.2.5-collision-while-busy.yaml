id: ft/collision/drops-waiting-replies
title: Replies that were waiting do not leave from an alias that the node has since released
covers: [FT-6.2.5-b]
steps:
  - let: {lost: dut.alias}
  - send: [ProtocolSupportInquiry, {frame: AMD, from: lost}]
  - expect:
      one-of:
        - {frame: ProtocolSupportReply, from: lost, then: [expect: {frame: AMR, from: lost}, stop]}
        - {frame: AMR, from: lost}
  # Frames that were already in its controller may still leave.
  - wait: 30ms
  - expect:
      optional: true
      one-of:
        - {frame: CID, from: lost}
        - {frame: Any, from: lost, fail: The node sent a reply from an alias that it had released.}
