id: ft/alias/answers-unknown-asker
title: The reply to a node that has never given its Node ID is not sent to alias zero
covers: [FT-6.3-b]
steps:
  - send: {frame: ProtocolSupportInquiry, from: stranger.alias}
  - expect:
      optional: true
      one-of:
        - {frame: Reply, to: stranger.alias}
        - {frame: Any, to: 0x000, fail: The node addressed alias zero.}
