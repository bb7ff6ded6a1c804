standard: SN
title: Simple Node Information
protocol: node-information
sections:
  - section: "4.1"
    title: Simple Node Information Request
    requirements:
      - id: SN-4.1-a
        level: shall
        summary: A request from the node carries no data.
        needs: [action]
  - section: "5.1"
    title: Format
    requirements:
      - id: SN-5.1-a
        level: shall
        summary: The manufacturer's section starts with version 1 or 4.
      - id: SN-5.1-b
        level: shall
        summary: Manufacturer and model take at most 41 bytes each, and the two versions 21, with their nulls.
      - id: SN-5.1-c
        level: shall
        summary: The user's section starts with version 1 or 2.
      - id: SN-5.1-d
        level: shall
        summary: The user's name for the node takes at most 63 bytes, and the description 64, with their nulls.
      - id: SN-5.1-e
        level: shall
        summary: The reply holds both sections, each string ended by a null, and nothing more.
  - section: "5.2"
    title: Versioning
    requirements:
      - id: SN-5.2-a
        level: shall
        summary: A node that asks accepts each version of the reply, and later versions with more strings.
        needs: [action]
  - section: "6.1"
    title: Discovery
    requirements:
      - id: SN-6.1-a
        level: shall
        summary: A node that gives its information claims the protocol in its Protocol Support Reply.
  - section: "6.2"
    title: Request and reply
    requirements:
      - id: SN-6.2-a
        level: shall
        summary: A request gets the node's information, addressed to the asker, or a temporary OIR if the node is busy.
      - id: SN-6.2-b
        level: advice
        summary: The reply is one message in several frames, and not several messages.
      - id: SN-6.2-c
        level: shall
        summary: A node that asks accepts the reply in one message or several.
        needs: [action]
      - id: SN-6.2-d
        level: shall
        summary: A node that asks waits for the whole reply before it asks that node again.
        needs: [action]
      - id: SN-6.2-e
        level: advice
        summary: A request to another node gets no answer.
  - section: "6.3"
    title: Stability
    requirements:
      - id: SN-6.3-a
        level: shall
        summary: The information stays the same until the node sends Initialization Complete again.
  - section: "7"
    title: CAN Adaptation
    requirements:
      - id: SN-7-a
        level: shall
        summary: The frames of a long reply are marked first, middle and last, as those of any addressed message are.
