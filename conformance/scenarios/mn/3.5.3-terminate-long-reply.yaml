id: mn/errors/terminate-ends-long-reply
title: After Terminate Due to Error the node gives up its information reply, and answers a new request
covers: [MN-3.5.3-b]
needs: [node-information]
steps:
  # First alone, so that a node that never answers a datagram fails only that.
  - if:
      is: dut.claims.datagram
      then: [exchange: {data: 0x7E, ok: true, rejected: true, proves: DG-6-a}]
  - send: NodeInfoRequest
  - expect:
      proves: SN-6.2-a
      one-of: &answer
        - {frame: NodeInfoReply, part: first}
        - {frame: NodeInfoReply, part: only}
        - {frame: OIR, then: [not-tested: The node turned the request down.]}
  - send: {frame: TerminateDueToError, data: 20.00.0A.08}
  # Frames that the node had handed to its controller may follow. It has 750 ms to react (MN 3.7).
  - let: {sent: bench.last_frame, late: 0}
  - collect:
      frame: Any # each frame, whether or not its message ends
      save: {at: time, type: mti}
      where: type == 0x0A08
      then:
        - fail: {when: at > (sent + 750ms + bench.tolerance), because: The node goes on with the reply.}
        - if: {is: at > sent, then: [let: {late: late + 1}]}
  # Only in virtual time is the order of the frames exact. A controller has up to three mailboxes.
  - warn: {when: bench.virtual and (late > 3), because: The node finished the reply that was terminated.}
  # A datagram's answer has the reply's priority, so it would wait behind one that is still open.
  - if:
      is: dut.claims.datagram
      then: [exchange: {data: 0x7E, ok: true, rejected: true}]
  - send: NodeInfoRequest
  - expect: {one-of: *answer}
  - collect: {frame: NodeInfoReply, for: 100ms}
