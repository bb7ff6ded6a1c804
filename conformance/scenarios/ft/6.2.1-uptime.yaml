id: ft/uptime/logins
title: A login has its full wait when the node's clock wraps during it, and afterwards
covers: [FT-6.2.1-c]
given: power-up
needs: [automatic-reset, spare-time]
steps:
  - let: {start: bench.now}
  - ready
  - call:
      at-each-wrap:
        start: start
        steps:
          # A spare alias would save the node its login.
          - while: {is: dut.spare, at-most: 4, steps: [send: {frame: RID, from: dut.spare}, wait: 2ms], otherwise: []}
          - call: move-to-new-alias
          - call: move-to-new-alias
