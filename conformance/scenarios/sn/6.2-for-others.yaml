id: sn/reply/for-others
title: A request to another node gets no answer
covers: [MN-3.5.1-b, SN-6.2-e]
needs: [node-information]
# Simple Node Information does not say so. Message Network does, and the monitor judges that.
# The asker has nothing else open with this node, so no lost or late frame can explain an answer.
steps:
  - send: {frame: NodeInfoRequest, from: tester6, to: stranger.alias}
  - sweep:
      with: bit
      over: 0..11
      where: unused (dut.alias ^ (1 << bit))
      steps:
        - send: {frame: NodeInfoRequest, from: tester6, to: dut.alias ^ (1 << bit)}
  - forbid: {frame: NodeInfoReply, to: tester6, proves: SN-6.2-e}
