id: dg/receive/one-reply
title: A datagram gets one reply, and its length alone does not change it
covers: [DG-6-a, DG-6-d]
steps:
  - let: {accepted: 0}
  - exchange: {data: 0x7E, ok: {then: [let: {accepted: 1}]}, rejected: true}
  - let: {further: 0}
  - collect:
      any-of:
        - {frame: DatagramReceivedOK, to: tester, fail: The node answered one datagram twice., proves: DG-6-d}
        - frame: DatagramRejected
          to: tester
          then:
            - fail: {when: accepted, because: The node both accepted and rejected a datagram., proves: DG-6-d}
            - let: {further: 1}
  - warn: {when: accepted, because: The node accepts a datagram of a type that nothing uses.}
  - exchange:
      data: 0x7E times 72
      ok: true
      rejected:
        save: {code: error}
        then:
          # 0x1080 is "invalid arguments".
          - warn: {when: accepted or ((code & 0xFFF0) == 0x1080), because: The node seems to take 72 bytes for too many.}
  # A node that has rejected a first frame may take the rest for frames with no first frame.
  - collect: {frame: DatagramRejected, to: tester, then: [let: {further: further + 1}]}
  - warn: {when: further, because: The node answered one datagram more than once; the sender may take that for the reply to its next.}
