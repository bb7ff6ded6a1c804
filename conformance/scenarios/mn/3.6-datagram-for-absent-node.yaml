id: mn/addressing/keeps-look-ups-apart
title: While it seeks an absent node, the node takes no other alias for it and serves as usual
covers: [MN-3.6-c]
needs: [datagram]
steps:
  # The content tells this datagram from any that the node sends of its own accord.
  - let: {lost: [0x7E, 0xAB, 0x5E]}
  - action: {do: datagram, with: [stranger.id, lost]}
  # A look-up may have stages, and they run out at different times.
  - repeat:
      times: 3
      steps:
        - send:
            - {frame: AMD, from: tester3}
            - {frame: VerifiedNode, from: tester4}
            - {frame: Datagram, from: tester5, data: 0x7F}
        - expect:
            one-of:
              - frame: Datagram
                data: lost
                then: [fail: The node sent a datagram for an absent node to another alias.]
              - {frame: Reply, to: tester5}
            proves: DG-6-a
        - forbid: {frame: Datagram, data: lost, for: 900ms, even-unasked: true}
  - wait: 1500ms
