id: ft/enquiry/ignores-own-prefix
title: A short AME is not filled up with the bytes of the matching one before it
covers: [FT-6.2.3-b]
steps:
  # Nothing after these overwrites the ID in the node's buffer.
  - repeat:
      times: 8
      may-sample: true
      steps:
        - send: {frame: AME, data: dut.id}
        - expect: {frame: AMD, proves: FT-6.2.3-a}
  - sweep: {with: count, over: 1..5, steps: [send: {frame: AME, data: dut.id first count}]}
  - forbid: AMD
