id: sn/wear/replies
title: The same information is given hundreds of times over
covers: [SN-6.2-a, SN-6.3-a]
needs: [spare-time]
steps:
  - call: {wear: {round: [call: {read-information: {}, save: answered}, if: {is: not answered, then: [stop]}]}}
