id: mn/reject/survives-stray-replies
title: A reply to what the node never asked leaves it running
covers: [MN-3.5.1-a]
# So it is when a reply comes after the asker's restart. The node may reject it, or take it in silence.
steps:
  - each:
      with: reply
      in:
        - {frame: DatagramReceivedOK, data: 0x00}
        - {frame: DatagramRejected, data: 0x1042}
        - {frame: StreamInitiateReply, data: 00.00.10.40.04.05}
        - {frame: TrainInfoReply, data: 01.00.00.00.00.00}
      steps:
        - send: $reply
        - wait: 4ms
  - alive
