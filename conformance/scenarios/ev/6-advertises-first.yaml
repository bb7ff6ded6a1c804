id: ev/produce/at-start
title: An event that is due as the node starts is identified before it is reported
covers: [EV-6-a]
given: power-up
needs: [events, automatic-reset]
each:
  moment: [CID4, InitializationComplete]
# The monitor judges the order.
steps:
  - expect: {frame: $moment, within: boot, proves: MN-3.4.1-a}
  - action: {do: produce}
  - expect:
      frame: EventReport
      within: 3s
      optional: true
      otherwise: [not-applicable: The node produces no event that early.]
