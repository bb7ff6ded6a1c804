id: ev/payload/sent-beside-datagram
title: A datagram that falls due during an event with payload waits for its last frame
covers: [EV-7-b]
needs: [events, datagram]
steps:
  # The second time, the node knows the tester's alias.
  - repeat:
      times: 2
      steps:
        - action: produce-payload
        - action: {do: datagram, with: [tester2.id, 0x7E times 20]}
        - call: await-payload-frame
        # The monitor judges the order of the frames.
        - wait: 800ms
