id: mn/reject/survives-stray-information
title: Any part of a Simple Node Information reply that the node did not ask for leaves it running
covers: [MN-3.5.1-a]
# A reply may be divided into messages of any length, and may come after the asker's restart.
steps:
  - sweep:
      with: size
      over: [0, 1, 5, 6, 7, 12]
      steps:
        - send: {frame: NodeInfoReply, data: 04.41.00.41.00.41.00.41.00.02.00.00 first size}
        - wait: 4ms
  - alive
