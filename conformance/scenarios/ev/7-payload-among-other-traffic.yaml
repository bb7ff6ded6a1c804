id: ev/payload/sent-among-own-traffic
title: The node's other messages wait for the last frame of its event with payload
covers: [EV-7-b]
steps:
  - send: IdentifyEventsGlobal
  - action: produce-payload
  - action: produce
  - action: {do: datagram, with: [tester2.id, 0x7E times 20]}
  - action: produce-payload
  - call: await-payload-frame
  # The monitor judges the order of the frames.
  - wait: 800ms
