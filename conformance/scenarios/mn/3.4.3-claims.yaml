id: mn/protocols/claims-are-true
title: The node takes part in the protocols that it claims, and rejects those that it does not
covers: [MN-3.4.3-b, MN-3.5.1-a]
steps:
  - send: ProtocolSupportInquiry
  - expect: {frame: ProtocolSupportReply, to: tester, save: {reply: data}, proves: MN-3.4.3-a}
  - let: {padded: [reply, 0x000000]}
  - fail: {unless: (padded first 3) == dut.protocols, because: The flags differ from those of the node's first reply.}
  - send: {frame: NodeInfoRequest, from: tester2}
  - if:
      is: dut.claims.node-information
      then:
        - expect:
            one-of:
              - {frame: NodeInfoReply, to: tester2}
              - {frame: OIR, to: tester2, fail: The node claims Simple Node Information and rejects its request.}
      otherwise:
        - expect:
            proves: [MN-3.4.3-b, SN-6.1-a]
            one-of:
              - {frame: OIR, to: tester2, proves: MN-3.5.1-a}
              - {frame: NodeInfoReply, to: tester2, fail: The node has Simple Node Information and does not claim it.}
  # No protocol uses this datagram type.
  - send: {frame: Datagram, from: tester3, data: 0x7F}
  - if:
      is: dut.claims.datagram
      then:
        - expect:
            one-of:
              - {frame: DatagramRejected, to: tester3}
              - {frame: DatagramReceivedOK, to: tester3}
              - {frame: OIR, to: tester3, fail: The node claims datagrams and answers one with OIR.}
      otherwise:
        - expect:
            one-of:
              - {frame: OIR, to: tester3, proves: MN-3.5.1-a}
              - {frame: DatagramRejected, to: tester3}
              - {frame: DatagramReceivedOK, to: tester3, fail: The node accepts datagrams and does not claim them.}
  - if:
      is: dut.claims.events
      then:
        - send: [{frame: IdentifyEventsAddressed, from: tester4}, ProtocolSupportInquiry]
        - expect:
            one-of:
              - {frame: ProtocolSupportReply, to: tester}
              - {frame: OIR, to: tester4, fail: The node claims events and rejects Identify Events.}
