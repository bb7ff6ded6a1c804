id: ev/payload/sent-during-look-up
title: An event with payload goes out whole, and once, while the node seeks an absent node
covers: [EV-7-a]
steps:
  - action: {do: address, with: stranger.id}
  # A look-up may have stages. The monitor judges the frames in each.
  - repeat:
      times: 2
      steps:
        - action: produce-payload
        - call: await-payload-frame
        - wait: 1s
  - wait: 2s
