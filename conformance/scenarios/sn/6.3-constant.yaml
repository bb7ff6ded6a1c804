id: sn/constant/across-traffic-and-logins
title: The information is the same after each kind of traffic, and under a new alias
covers: [SN-6.3-a]
needs: [spare-time]
# The monitor compares each reply with the one before.
steps:
  - call: read-information
  - each:
      with: traffic
      in:
        - [call: {ask-mandatory-requests: {asker: tester2}}]
        - [send: {frame: Datagram, from: tester2, data: 0x7E times 72}]
        - [send: {frame: NodeInfoReply, from: tester2, data: [0x04, 0x5800 times 4, 0x02, 0x5900 times 2]}]
        - [send: [IdentifyEventsGlobal, {frame: EventWithPayload, data: [tester.id, 0x0001, counting 256]}]]
        - [send: AME]
        - [call: move-to-new-alias]
      steps:
        - do: $traffic
        - wait: 1s
        - call: read-information
