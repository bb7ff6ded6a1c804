id: ft/duplicate/no-event-while-inhibited
title: A duplicate that is seen while Inhibited is not reported until the node is Permitted
covers: [FT-5-b]
needs: [automatic-reset]
leaves: silent
steps:
  - reserving
  - send: {frame: AMD, from: stranger, data: dut.id, while: reserving}
  - expect:
      optional: true
      one-of:
        - {frame: RID, from: dut.tentative}
        - {frame: EventReport, fail: The node sent an event while Inhibited.}
  - reset
