id: ft/reserve/restarts-at-power-up
title: A conflict restarts the very first reservation too
covers: [FT-6.2.1-e, MN-3.4.1-a]
given: power-up
needs: [automatic-reset]
steps:
  # On the way, compare the aliases with those of the technical note's generator.
  - let: {seed: dut.id, preferred: 1}
  - each:
      with: intruder
      in: [CID7, RID, EventReport]
      steps:
        - reserving
        - let:
            folded: (seed ^ (seed >> 12) ^ (seed >> 24) ^ (seed >> 36)) & 0xFFF
            preferred: preferred and (dut.tentative == folded)
            seed: ((seed * 513) + 0x1B0CA37A4BA9) & 0xFFFFFFFFFFFF
        - send: {frame: $intruder, from: dut.tentative, while: reserving}
        - call: expect-restart
  - logged-in
  - call: expect-rest-of-login
  - if:
      is: preferred
      then:
        - note: The node uses the preferred alias generator.
        - pass: {because: Its aliases are those of the preferred generator., proves: FT-6.3-g}
