procedures:
  make-node-send-datagram:
    about: Has the node send a datagram to tester2, and leaves the answer to the scenario.
    takes: {by: ask-by-action, size: 20}
    steps:
      - manual: tester2
      - call: {$by: {size: size}}
      - expect:
          frame: Datagram
          to: tester2
          within: 3s
          save: {sent: data}
          otherwise: [not-tested: The node sent no datagram.]
    gives: sent

  ask-by-action:
    about: Tells the node's application to send a datagram to tester2. Each caller has a case with the next procedure too.
    takes: {size: required}
    steps:
      - action: {do: datagram, with: [tester2.id, 0x7E times size], spared-by: memory-configuration}

  ask-by-get-options:
    about: Draws a datagram to tester2 with Get Configuration Options, which only reads. The node picks the size.
    takes: {size: required}
    steps:
      - not-applicable:
          unless: dut.claims.memory-configuration
          because: The node has no Memory Configuration that would make it send.
      - send: {frame: MemoryGetOptions, from: tester2}

  accept-remaining-datagrams:
    about: Acknowledges each datagram to tester2, until the node has no more.
    steps:
      - collect:
          frame: Datagram
          to: tester2
          then: [send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}]

  expect-any-answer-but-out-of-order:
    about: Awaits the answer to a tester's datagram. Its frames came in order, so the node may not say otherwise.
    takes: {proves: required, asker: tester, because: A well-formed datagram was rejected as out of order.}
    steps:
      - expect:
          proves: $proves
          one-of:
            - {frame: DatagramReceivedOK, to: $asker}
            - frame: DatagramRejected
              to: $asker
              save: {code: error}
              then: [fail: {when: (code & 0xFFF0) == 0x2040, because: $because, proves: $proves}]

  collect-datagram-answers:
    about: Takes every answer to the tester. Gives whether any was a rejection, and whether any was a temporary one.
    steps:
      - let: {rejected: 0, temporary: 0}
      - collect:
          any-of:
            - {frame: DatagramReceivedOK, to: tester}
            - frame: DatagramRejected
              to: tester
              save: {code: error}
              then: [let: {rejected: 1, temporary: temporary or ((code first 1) & 0x20)}]
    gives: {rejected: rejected, temporary: temporary}

  close-datagram:
    about: Ends a datagram that the node may still hold open, so that later steps start afresh.
    steps:
      - send: DatagramLast
      - collect: {any-of: [DatagramRejected, DatagramReceivedOK]}

  blame-missing-reply:
    about: >
      The reply to Get Configuration Options is not there when the node said it would be. DG 4.2 only calls
      that an error, but a node with Memory Configuration owes the reply, and MN 3.7 wants it in time.
    steps:
      - warn: {because: The reply that the node announced did not come in time., proves: DG-4.2-c}
      - fail:
          when: dut.claims.memory-configuration
          because: The reply to Get Configuration Options did not come in the time that the node announced.
          proves: MN-3.7-a

  expect-another-datagram:
    about: Has a node that has sent a datagram to tester2 send one more. It may be busy at first.
    takes: {by: required, size: required}
    steps:
      - call: {$by: {size: size}}
      - expect:
          frame: Datagram
          to: tester2
          within: 1500ms
          otherwise:
            - wait: 11s
            - call: accept-remaining-datagrams
            - call: {$by: {size: size}}
            - expect:
                frame: Datagram
                to: tester2
                within: 3s
                otherwise: [fail: "The node sends no more datagrams, though each has been answered."]
