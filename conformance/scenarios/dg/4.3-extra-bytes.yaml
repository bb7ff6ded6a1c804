id: dg/receive/rejection-form
title: Datagram Rejected holds an error code, and shows whether there are extra bytes to document
covers: [DG-4.3-a]
steps:
  - let: {longest: 0}
  - each:
      with: datagram
      in: [DatagramOnly, DatagramLast]
      steps:
        - send: {frame: $datagram, data: 0x7E}
        - expect:
            optional: true
            one-of:
              - {frame: DatagramReceivedOK, to: tester}
              - frame: DatagramRejected
                to: tester
                save: {content: data}
                then:
                  - fail: {when: (length content) < 2, because: The error code is missing.}
                  - if: {is: (length content) > longest, then: [let: {longest: length content}]}
  - not-applicable: {unless: longest, because: The node rejected neither datagram.}
  - not-applicable: {when: longest == 2, because: Its Datagram Rejected has no extra bytes., proves: DG-4.3-b}
