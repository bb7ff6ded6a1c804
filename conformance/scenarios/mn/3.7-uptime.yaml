id: mn/uptime/requests
title: Requests are answered in time as the node's clocks wrap, and afterwards
covers: [MN-3.7-a, MN-3.4.3-a]
given: power-up
needs: [automatic-reset, spare-time]
steps:
  - let: {start: bench.now}
  - ready
  - call:
      at-each-wrap:
        start: start
        steps:
          # This datagram is open across the wrap, so that its timeout is too.
          - if: {is: dut.claims.datagram, then: [send: {frame: DatagramFirst, from: tester2, data: 0x7E times 8}]}
          - wait: 95ms
          - send: [{frame: VerifyNodeGlobal, from: tester3}, {frame: ProtocolSupportInquiry, from: tester3}]
          - wait: 300ms
          - if:
              is: dut.claims.datagram
              then:
                - send: {frame: DatagramLast, from: tester2, data: 0x7E}
                - expect:
                    optional: true
                    one-of:
                      - {frame: DatagramReceivedOK, to: tester2}
                      - frame: DatagramRejected
                        to: tester2
                        save: {code: error}
                        then:
                          - fail:
                              when: ((code & 0xFFF0) == 0x2010) or ((code & 0xFFF0) == 0x2040)
                              because: The node gave up on a datagram after 400 ms, in which its clock wrapped.
                              proves: MN-3.7-b
          - call: ask-mandatory-requests
          - call: ask-optional-requests
