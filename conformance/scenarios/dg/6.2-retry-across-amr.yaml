id: dg/send/retry-across-amr
title: A datagram is not sent again to an alias that has been released since
covers: [FT-6.2.4-b]
needs: [datagram]
each:
  prompt: [ask-by-action, ask-by-get-options]
  # What makes the node try again: a temporary error, or no answer.
  answer:
    - [{frame: DatagramRejected, from: tester2, fields: {error: 0x2020}}, {frame: AMR, from: tester2}]
    - {frame: AMR, from: tester2}
steps:
  - call: {make-node-send-datagram: {by: $prompt}}
  - leave: tester2
  - send: $answer
  - wait: 100ms
  # The monitor judges the frames before this reply.
  - send: ProtocolSupportInquiry
  - expect: {frame: ProtocolSupportReply, to: tester, proves: MN-3.4.3-a}
  - forbid: {frame: Datagram, to: tester2, for: 4s, even-unasked: true}
