id: mn/sequencing/keeps-frames-together
title: The frames of a long reply stay in order and together while other requests arrive
covers: [MN-7.3.7-a, MN-7.3.1.3-c, MN-7.3.1.3-d]
steps:
  - not-applicable:
      unless: dut.claims.node-information
      because: The node has no protocol whose replies need several frames.
  - send:
      - {frame: NodeInfoRequest, from: tester}
      - {frame: NodeInfoRequest, from: tester2}
      - {frame: Datagram, from: tester3, data: 0x7F}
      - {frame: ProtocolSupportInquiry, from: tester4}
  # The monitor judges the frames; this makes sure that there were some to judge.
  - expect:
      frame: NodeInfoReply
      part: last
      within: 1500ms
      otherwise: [not-applicable: The node sends its node information in single frames.]
