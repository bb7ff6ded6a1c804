standard: DG
title: Datagram Transport
protocol: datagram
sections:
  - section: "4.1"
    title: Datagram Content
    requirements:
      - id: DG-4.1-a
        level: shall
        summary: A datagram from the node holds at most 72 bytes.
  - section: "4.2"
    title: Datagram Received OK
    requirements:
      - id: DG-4.2-a
        level: shall
        summary: Datagram Received OK holds at most one byte of flags, whose reserved bits are zero.
      - id: DG-4.2-b
        level: shall
        summary: The node accepts Datagram Received OK with reserved flags set, or with no flags.
      - id: DG-4.2-c
        level: advice
        summary: A reply that is announced with a timeout comes before that timeout.
  - section: "4.3"
    title: Datagram Rejected
    requirements:
      - id: DG-4.3-a
        level: shall
        summary: Datagram Rejected holds an error code, then at most 64 more bytes.
      - id: DG-4.3-b
        level: shall
        summary: The node's documentation describes any extra bytes in its Datagram Rejected.
        needs: [person]
        unobservable: It is about the node's documentation.
      - id: DG-4.3-c
        level: shall
        summary: The node accepts a Datagram Rejected whose error code is short or missing.
  - section: "4.3.1"
    title: Error Code
    requirements:
      - id: DG-4.3.1-a
        level: shall
        summary: The error code of Datagram Rejected has the form that Message Network gives it.
  - section: "6"
    title: Interactions
    requirements:
      - id: DG-6-a
        level: shall
        summary: A valid datagram of 0 to 72 bytes gets Datagram Received OK or Datagram Rejected.
      - id: DG-6-b
        level: may
        summary: A datagram that breaks the standard, such as one that is too long, may be rejected.
      - id: DG-6-c
        level: advice
        summary: A datagram for another node gets no answer.
      - id: DG-6-d
        level: shall
        summary: A datagram gets one of the two replies, and not both.
  - section: "6.1"
    title: Normal Transmission
    requirements:
      - id: DG-6.1-a
        level: shall
        summary: The node sends no second datagram to a node before that node's reply, or a timeout.
  - section: "6.2"
    title: Rejected Transmission
    requirements:
      - id: DG-6.2-a
        level: may
        summary: After a temporary error the node may send the same datagram again, or give up.
      - id: DG-6.2-b
        level: shall
        summary: After a permanent error the node does not send that datagram again.
  - section: "7.1"
    title: CAN Message Formats
    requirements:
      - id: DG-7.1-a
        level: shall
        summary: A middle frame from the node holds at least one byte.
  - section: "7.2"
    title: CAN States
    requirements:
      - id: DG-7.2-a
        level: shall
        summary: Datagrams that overlap from several sources are each tracked and answered on their own.
  - section: "7.3.1"
    title: Normal Transmission on CAN
    requirements:
      - id: DG-7.3.1-a
        level: shall
        summary: The node sends a datagram as one single frame, or as a first frame, any middle frames and a last frame.
      - id: DG-7.3.1-b
        level: shall
        summary: The node puts no frame of lower CAN priority between the frames of a datagram.
      - id: DG-7.3.1-c
        level: shall
        summary: A datagram in several frames is answered, however its bytes are divided among them.
      - id: DG-7.3.1-d
        level: shall
        summary: A sender may put frames of higher priority between those of a datagram, which is answered all the same.
  - section: "7.3.2"
    title: Rejected Transmission on CAN
    requirements:
      - id: DG-7.3.2-a
        level: shall
        summary: Datagram frames in any other order get Datagram Rejected with a temporary error.
