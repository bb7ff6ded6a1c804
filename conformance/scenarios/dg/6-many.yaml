id: dg/receive/many
title: The node frees its buffer after each datagram
covers: [DG-6-a]
steps:
  # `busy` counts the temporary errors in a row.
  - let: {busy: 0}
  - repeat:
      times: 48
      steps:
        - exchange:
            data: 0x7E times 9
            ok: {then: [let: {busy: 0}]}
            rejected: {save: {code: error}, then: [let: {busy: (busy + 1) * ((code first 1) == 0x20)}]}
  - warn:
      when: busy > 8
      because: The last datagrams all got a temporary error, as if the node had run out of buffers.
