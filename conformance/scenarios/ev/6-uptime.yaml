id: ev/uptime/reports
title: The events that the node reports of its own accord have been identified
covers: [EV-6-a]
given: power-up
needs: [automatic-reset, spare-time]
# Nothing asks the node for its events here. The monitor judges each report.
steps:
  - let: {start: bench.now}
  - ready
  - call: {at-each-wrap: {start: start, effort: 5000, steps: [wait: 200ms]}}
  - expect: {frame: EventReport, optional: true, otherwise: [not-applicable: The node reports no event at this time.]}
