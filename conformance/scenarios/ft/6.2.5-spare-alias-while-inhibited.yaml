id: ft/collision/spare-alias-while-inhibited
title: An Inhibited node defends a reserved alias, and drops it once another uses it
covers: [FT-6.2.5-c]
steps:
  - call: await-spare-alias
  - send: {frame: AMD, from: dut.alias}
  - expect: {frame: AMR, from: dut.alias, proves: FT-6.2.5-b}
  - wait: 30ms
  - let: {spare: dut.spare}
  - not-applicable:
      when: dut.permitted or (spare == 0)
      because: The node holds no reserved alias while it is Inhibited.
  - send: {frame: CID7, from: spare}
  - expect: {frame: RID, from: spare, proves: FT-6.2.5-a}
  - not-applicable: {when: dut.permitted, because: The node left the Inhibited state by itself.}
  - send: {frame: AMD, from: spare}
  - wait: 30ms
  - send: VerifyNodeGlobal
  - expect:
      optional: true
      one-of:
        - {frame: CID, from: spare}
        - {frame: AMD, from: spare, fail: The node took into use a reserved alias that another node has used.}
