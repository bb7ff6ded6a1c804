id: ev/produce/after-new-alias
title: An event is identified again before it is reported, if the node has sent Initialization Complete again
covers: [EV-6-a]
# The monitor judges the order.
steps:
  - action: produce
  - expect: &report {frame: EventReport, within: 3s, otherwise: [not-tested: The node produced no event.]}
  - call: move-to-new-alias
  - wait: 50ms
  - action: produce
  - expect: *report
