id: dg/receive/for-others
title: A datagram for another node gets no answer
covers: [MN-3.5.1-b, DG-6-c]
needs: [datagram]
# Datagram Transport does not say so. Message Network does, and the monitor judges that.
# The asker has nothing else open with this node, so no lost or late frame can explain an answer.
steps:
  - send: {frame: Datagram, from: tester6, to: stranger.alias, data: 0x7E}
  - sweep:
      with: bit
      over: 0..11
      where: unused (dut.alias ^ (1 << bit))
      steps:
        - send:
            - {frame: Datagram, from: tester6, to: dut.alias ^ (1 << bit), data: 0x7E}
            - {frame: Datagram, from: tester6, to: dut.alias ^ (1 << bit), data: 0x7E times 20}
            - {frame: DatagramLast, from: tester6, to: dut.alias ^ (1 << bit), data: 0x7E}
  - forbid:
      any-of:
        - {frame: DatagramReceivedOK, to: tester6, proves: DG-6-c}
        - {frame: DatagramRejected, to: tester6, proves: DG-6-c}
