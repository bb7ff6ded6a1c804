id: dg/receive/lengths
title: A datagram of any length from 0 to 72 bytes is answered
covers: [DG-6-a, DG-7.3.1-c]
# Every byte is 7E, a datagram type that nothing uses, so no loss or mix-up of frames can make a command.
# The empty datagram comes last, so that a stale buffer holds only those bytes too.
steps:
  - sweep:
      with: size
      over: [1, 2, 7, 8, 9, 16, 17, 63, 64, 65, 71, 72, 0]
      steps:
        - send: {frame: Datagram, data: 0x7E times size}
        - expect:
            one-of:
              - {frame: DatagramReceivedOK, to: tester}
              - frame: DatagramRejected
                to: tester
                save: {code: error}
                then:
                  - fail:
                      when: (code & 0xFFF0) == 0x2040
                      because: A well-formed datagram was rejected as out of order.
                      proves: DG-7.3.1-c
              - frame: OIR
                to: tester
                fail: The node claims datagrams and refuses them with an OIR.
                proves: MN-3.4.3-b
