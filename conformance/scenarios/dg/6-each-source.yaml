id: dg/receive/each-source
title: Each sender gets its own reply, whatever its alias
covers: [DG-6-a]
steps:
  - each:
      with: sender
      in: [tester, tester2, tester3, tester4, tester5, tester6, tester]
      steps:
        - exchange: {from: $sender, data: 0x7E times 12, ok: true, rejected: true}
  # All at once, which may be more than the node has buffers for. Each still gets a reply.
  - each:
      with: sender
      in: [tester, tester2, tester3, tester4]
      steps:
        - send: {frame: Datagram, from: $sender, data: 0x7E}
        - expect:
            one-of:
              - {frame: DatagramReceivedOK, to: $sender}
              - {frame: DatagramRejected, to: $sender}
            meanwhile: true
