id: sn/constant/across-time
title: The information stays the same as the node's clocks wrap
covers: [SN-6.3-a]
given: power-up
needs: [automatic-reset, spare-time]
steps:
  - let: {start: bench.now}
  - ready
  - call: read-information
  - call: {at-each-wrap: {start: start, effort: 5000, steps: [wait: 200ms, call: read-information]}}
