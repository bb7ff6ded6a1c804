id: dg/receive/reply-pending
title: A reply that is announced with a timeout comes in time
covers: [DG-4.2-a, DG-4.2-c, MN-3.7-a]
# Get Configuration Options only reads. The monitor judges the flags.
steps:
  - manual: tester2
  - exchange:
      frame: MemoryGetOptions
      from: tester2
      proves: DG-6-a
      ok: {save: {flags: flags}}
      rejected:
        then:
          - not-tested:
              because: The node accepts none of the datagrams that are safe to send.
              remedy: If it obeys the restart command, run with --reset datagram.
              proves: DG-4.2-a
          - not-applicable: The node announces no reply.
  # With Reply Pending, the top bit, the low four bits announce a timeout of 2^power seconds.
  - let: {power: (flags >> 7) * (flags & 0x0F)}
  - not-applicable: {when: power == 0, because: The node announces no timeout., proves: DG-4.2-c}
  - if:
      is: (power >= 1) and (power <= 4)
      then:
        - expect: {frame: Datagram, to: tester2, within: 1s << power, otherwise: [call: blame-missing-reply, stop]}
      otherwise:
        - expect:
            frame: Datagram
            to: tester2
            within: 3s
            proves: DG-4.2-c
            otherwise:
              - not-tested: {when: power > 4, because: The timeout is too long to wait for., proves: DG-4.2-c}
              - stop
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
