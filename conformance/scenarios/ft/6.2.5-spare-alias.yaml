id: ft/collision/spare-alias
title: A spare alias is defended against CID, answers no AME, and is dropped once another uses it
covers: [FT-6.2.5-d, FT-6.2.5-a, FT-6.2.3-d]
each:
  intruder: [RID, EventReport]
steps:
  - call: await-spare-alias
  - let: {spare: dut.spare}
  - not-tested: {unless: spare, because: The node held no spare alias at the time.}
  - send: {frame: CID7, from: spare}
  - expect: {frame: RID, from: spare, proves: FT-6.2.5-a}
  - send: [AME, {frame: AME, data: dut.id}]
  - forbid: {frame: AMD, from: spare, proves: FT-6.2.3-d}
  - send: {frame: $intruder, from: spare}
  - wait: 30ms
  - send: {frame: CID7, from: spare}
  - expect:
      optional: true
      one-of:
        - {frame: CID, from: spare, then: [stop]}
        - {frame: RID, from: spare, fail: The node still defends a spare alias that another node has used.}
        - {frame: AMR, from: dut.alias, fail: The node left its current alias for that., proves: FT-6.2.5-e}
  # Losing the current alias makes it reach for a spare.
  - send: {frame: AMD, from: dut.alias}
  - expect: {frame: AMR, from: dut.alias, proves: FT-6.2.5-b}
  - send: VerifyNodeGlobal
  - expect:
      optional: true
      one-of:
        - {frame: CID, from: spare}
        - {frame: AMD, from: spare, fail: The node took into use a spare alias that another node has used.}
