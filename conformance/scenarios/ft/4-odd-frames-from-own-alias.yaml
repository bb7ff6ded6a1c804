id: ft/format/survives-odd-frames-from-own-alias
title: A remote or reserved frame from the node's alias is ignored, or taken as a collision
covers: [FT-4-d, FT-6.1-d]
each:
  odd:
    - - send: {frame: RID, remote: true, from: dut.alias}
      - send: {frame: AME, data: dut.id}
      - expect: {one-of: [AMD, AMR], proves: FT-4-d}
    - - send: {frame: Control, code: 0x704, from: dut.alias}
      - send: {frame: AME, data: dut.id}
      - expect: {one-of: [AMD, AMR], proves: FT-6.1-d}
steps:
  # First on its own, so that a node that never answers it fails only that.
  - send: {frame: AME, data: dut.id}
  - expect: {frame: AMD, proves: FT-6.2.3-a}
  - do: $odd
