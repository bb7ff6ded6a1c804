id: ft/alias/saves-generator
title: The node may return to its last alias after a reset
covers: [FT-6.3-e]
needs: [automatic-reset]
steps:
  - reserving
  - let: {first_try: dut.tentative}
  - send: {frame: RID, from: dut.tentative, while: reserving}
  - logged-in: {proves: FT-6.2.1-e}
  - let: {before: dut.alias}
  - reset
  - ready
  - not-applicable:
      when: (dut.alias != before) or (before == first_try)
      because: The node starts its sequence anew after a reset.
