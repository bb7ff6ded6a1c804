id: ev/payload/sent-before-duplicate-event
title: The duplicate event, like any other, stays out of an event with payload
covers: [EV-7-b]
needs: [automatic-reset]
leaves: silent
steps:
  - action: produce-payload
  - call: {await-payload-frame: {frame: EventPayloadFirst}}
  - send: {frame: VerifiedNode, from: stranger, data: dut.id}
  # The monitor judges the order of the frames.
  - wait: 800ms
