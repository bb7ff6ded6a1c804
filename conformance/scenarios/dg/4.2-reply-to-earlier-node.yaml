id: dg/receive/reply-to-earlier-node
title: An announced reply reaches an asker whose login the node has not heard
covers: [MN-3.7-a, DG-4.2-c]
needs: [datagram]
# So it is with a tool that was running before the node started. Get Configuration Options only reads.
steps:
  # Other scenarios announce a Node ID from the stranger's alias, and the node may remember it.
  - let: {unheard: stranger.alias}
  - sweep: {with: alias, over: 0x3B3..0x3BA, where: unused alias, steps: [let: {unheard: alias}]}
  - exchange:
      from: unheard
      data: 0x2080
      proves: DG-6-a
      ok: {save: {flags: data}}
      rejected: {then: [not-applicable: The node announces no reply.]}
  - let: {power: flags & 0x0F, asker: stranger.id ^ 0x80, waiting: 1}
  - let: {promised: ((flags & 0x80) != 0) and (power >= 1) and (power <= 4), patience: 3s}
  - if: {is: promised, then: [let: {patience: 1s << power}]}
  - let: {end: bench.last_frame + patience + bench.tolerance}
  # The node may first ask who the asker is.
  - try:
      steps:
        - while:
            is: waiting and (bench.now < end)
            at-most: 100
            steps:
              - expect:
                  within: patience
                  optional: true
                  one-of:
                    - frame: Datagram
                      to: unheard
                      then:
                        - send: {frame: DatagramReceivedOK, from: unheard, data: 0x00}
                        - let: {waiting: 0}
                    - {frame: AME, data: [], then: [send: {frame: AMD, from: unheard, data: asker}]}
                    - {frame: VerifyNodeGlobal, data: [], then: &verify [send: {frame: VerifiedNode, from: unheard, data: asker}]}
                    - {frame: VerifyNodeAddressed, to: unheard, then: *verify}
      finally: [send: {frame: AMR, from: unheard, data: asker}]
  - not-applicable: {unless: promised, because: The node announces no timeout of 16 s or less.}
  - if: {is: waiting, then: [call: blame-missing-reply]}
