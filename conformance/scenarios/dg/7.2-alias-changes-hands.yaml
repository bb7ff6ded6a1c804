id: dg/overlap/alias-changes-hands
title: The next holder of an alias does not finish the datagram of the last
covers: [DG-7.2-a, DG-7.3.2-a]
# The technical note lets a node keep the frames until a timeout, so joining them only warns.
steps:
  - send:
      - {frame: AMD, from: stranger.alias, data: stranger.id + 1}
      - {frame: DatagramFirst, from: stranger.alias, data: 0x7E times 8}
      - {frame: AMR, from: stranger.alias, data: stranger.id + 1}
  - let: {alias: stranger.alias}
  - collect: {frame: DatagramRejected, to: alias}
  - send:
      - {frame: AMD, from: alias}
      - {frame: InitializationComplete, from: alias}
      - {frame: DatagramLast, from: alias, data: 0x7E}
  - expect:
      proves: DG-7.3.2-a
      one-of:
        - {frame: DatagramRejected, to: alias, save: {code: error}, where: (code first 1) & 0x20}
        - frame: DatagramRejected
          to: alias
          then: &joined [{warn: The node joined frames of two nodes into one datagram.}]
        - {frame: DatagramReceivedOK, to: alias, then: *joined}
  - send: {frame: AMR, from: alias}
