id: ft/reserve/logs-in-at-power-up
title: After a reset the node reserves an alias, defines it, and announces itself
covers: [FT-6.2.1-a, FT-5-a, FT-6.2.1-c, FT-6.2.1-d, FT-6.2.2-b, MN-3.4.1-a]
given: power-up
steps:
  - expect:
      within: boot
      proves: FT-5-a
      one-of:
        - {frame: CID7, save: {alias: from}}
        - {frame: CID, fail: The reservation did not start with CID7., proves: FT-6.2.1-a}
        - {frame: Any, fail: The first frame did not start a reservation., proves: FT-5-a}
  - expect: {frame: CID6, from: alias, within: boot}
  - expect: {frame: CID5, from: alias, within: boot}
  - expect: {frame: CID4, from: alias, within: boot}
  - expect:
      one-of:
        - {frame: RID, from: alias, proves: FT-6.2.1-c}
      after: 200ms
      within: boot
      otherwise: [fail: {because: No RID ended the reservation., proves: FT-6.2.1-d}]
  # That alias may have been a spare, and the node's own may have overtaken it.
  - call: expect-rest-of-login
