id: mn/verify/one-node-an-alias
title: Only the node's own ID is verified from its alias
covers: [MN-3.3.3-a]
# A device that has removed a node and given its alias to another may let both speak.
steps:
  - send: VerifyNodeGlobal
  - expect: {frame: VerifiedNode, from: dut.alias, proves: MN-3.4.2-b}
  - send: VerifyNodeGlobal
  - forbid:
      frame: VerifiedNode
      from: dut.alias
      save: {id: data}
      where: id != dut.id
      even-unasked: true
      for: 200ms
