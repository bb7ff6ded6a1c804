id: ft/link-status/answers-after-bus-off
title: A node that went Bus Off while it was sending answers again once it is back
covers: [FT-6.2.7-e]
# Many controllers empty their mailbox at Bus Off, and never report on the frame that was in it.
# The monitor judges the Error Information Reports.
steps:
  - send: {frame: AME, data: dut.id}
  - expect: {frame: AMD, from: dut.alias, proves: FT-6.2.3-a}
  - send: VerifyNodeGlobal
  - fault: state bus-off
  - wait: 100ms
  - fault: state active
  - wait: 1s
  - not-applicable: {unless: dut.permitted, because: The node has given up its alias.}
  - send: {frame: AME, data: dut.id}
  - expect: {frame: AMD, from: dut.alias, proves: FT-6.2.3-a}
