id: ft/wear/logins
title: Hundreds of collisions each bring an AMR, and any new login has its full wait
covers: [FT-6.2.1-c]
needs: [spare-time]
steps:
  # Up to 260 rounds, while the node returns by itself. It need not.
  - let: {back: 1}
  - while:
      is: back
      at-most: 260
      otherwise: []
      steps:
        - let: {lost: dut.alias}
        - send: {frame: RID, from: lost}
        - expect: {frame: AMR, from: lost, proves: FT-6.2.5-b}
        - expect: {frame: AMD, from: anyone, data: dut.id, within: 1s, optional: true, otherwise: [let: {back: 0}]}
        - wait: 10ms
  - ready
  - reserving
  - ready
