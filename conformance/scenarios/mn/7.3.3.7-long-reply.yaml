id: mn/protocols/long-reply-is-one-message
title: A Protocol Support Reply with more than 48 flags is one message in several frames
covers: [MN-7.3.3.7-a]
steps:
  - send: {frame: ProtocolSupportInquiry, from: tester2}
  - expect: {frame: ProtocolSupportReply, to: tester2, save: {flags: data}, proves: MN-3.4.3-a}
  - if:
      is: (length flags) == 6
      then:
        - expect:
            frame: ProtocolSupportReply
            to: tester2
            save: {rest: data}
            where: rest != flags
            optional: true
            fail: The rest of the flags came in a message of their own.
  - not-applicable: {when: (length flags) <= 6, because: The node sends at most 48 flags.}
