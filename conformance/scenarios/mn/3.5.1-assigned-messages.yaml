id: mn/values/every-harmless-message
title: Each harmless message, at its greatest length, leaves the node running, whether or not it has the protocol
covers: [MN-3.5.1-a]
needs: [spare-time]
steps:
  # These bytes make the tester's own Node ID, and an Event ID of its own.
  - let: {filler: (tester.id times 11) first 66}
  - sweep:
      with: mti
      over: 0x000..0xFFF
      # A reserved state, and messages whose content must make sense to a node that has their protocol.
      except: [0x4C6, 0x546, 0xA08, 0x1E9, 0x9C8, 0x868, 0x888, 0x8A8, 0xCC8]
      where: harmless mti
      steps: &try
        - send: {frame: Message, mti: mti, data: filler first (longest mti)}
        - alive
  - sweep: {with: mti, over: [0x1E9, 0x9C8], where: not dut.claims.train-control, steps: *try}
  - sweep: {with: mti, over: [0x868, 0x888, 0x8A8, 0xCC8], where: not dut.claims.stream, steps: *try}
  - each:
      with: message
      in:
        - frame: NodeInfoReply
          data: [0x04, 0x41 times 40, 0x00, 0x41 times 40, 0x00, 0x41 times 20, 0x00, 0x41 times 20, 0x00,
                 0x02, 0x42 times 62, 0x00, 0x42 times 63, 0x00]
        - {frame: EventWithPayload, data: [tester.id, 0x0001, counting 256]}
        - {frame: Datagram, data: 0x7E times 72}
      steps: [send: $message, alive]
