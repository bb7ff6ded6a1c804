standard: MN
title: Message Network
sections:
  - section: "3.1.1"
    title: Message Type Indicators
    requirements:
      - id: MN-3.1.1-a
        level: shall
        summary: The two reserved top bits of an MTI are sent as zero.
  - section: "3.1.2"
    title: Message Content
    requirements:
      - id: MN-3.1.2-a
        level: shall
        summary: A message holds the destination and the Event ID that its MTI announces.
  - section: "3.2"
    title: States
    requirements:
      - id: MN-3.2-a
        level: shall
        summary: The node starts Uninitialized, and in that state sends no message but Initialization Complete.
        needs: [reset]
  - section: "3.3.1"
    title: Initialization Complete
    requirements:
      - id: MN-3.3.1-a
        level: shall
        summary: Initialization Complete carries the sender's full Node ID.
  - section: "3.3.2"
    title: Verify Node ID
    requirements:
      - id: MN-3.3.2-a
        level: shall
        summary: A Verify Node ID from the node carries a full Node ID or none.
  - section: "3.3.3"
    title: Verified Node ID
    requirements:
      - id: MN-3.3.3-a
        level: shall
        summary: Verified Node ID carries the sender's full Node ID.
  - section: "3.3.4"
    title: Optional Interaction Rejected
    requirements:
      - id: MN-3.3.4-a
        level: shall
        summary: An OIR holds an error code, then the rejected MTI, then at most 64 more bytes.
      - id: MN-3.3.4-b
        level: shall
        summary: The node accepts an OIR of any length, and does not reject it in turn.
      - id: MN-3.3.4-c
        level: shall
        summary: The node's documentation describes any extra bytes in its OIR.
        needs: [person]
        unobservable: It is about the node's documentation.
  - section: "3.3.5"
    title: Terminate Due to Error
    requirements:
      - id: MN-3.3.5-a
        level: shall
        summary: Terminate Due to Error holds an error code, then an MTI, then at most 64 more bytes.
        needs: [action]
      - id: MN-3.3.5-b
        level: shall
        summary: The node accepts a Terminate Due to Error of any length, and does not reject it.
      - id: MN-3.3.5-c
        level: shall
        summary: The node's documentation describes any extra bytes in its Terminate Due to Error.
        needs: [person]
        unobservable: It is about the node's documentation.
  - section: "3.3.7"
    title: Protocol Support Reply
    requirements:
      - id: MN-3.3.7-a
        level: shall
        summary: A Protocol Support Reply holds at least one byte of flags.
      - id: MN-3.3.7-b
        level: shall
        summary: Reserved protocol flags are sent as zero.
      - id: MN-3.3.7-c
        level: shall
        summary: The node accepts a Protocol Support Reply of any length, whatever its reserved flags.
  - section: "3.4.1"
    title: Node Initialization
    requirements:
      - id: MN-3.4.1-a
        level: shall
        summary: Once it has started, the node sends Initialization Complete.
        needs: [reset]
  - section: "3.4.2"
    title: Node ID Detection
    requirements:
      - id: MN-3.4.2-a
        level: shall
        summary: A Verify Node ID addressed to the node gets Verified Node ID, whatever ID it carries.
      - id: MN-3.4.2-b
        level: shall
        summary: A global Verify Node ID with no ID gets Verified Node ID.
      - id: MN-3.4.2-c
        level: shall
        summary: A global Verify Node ID with the node's own ID gets Verified Node ID.
      - id: MN-3.4.2-d
        level: shall
        summary: A Verify Node ID that names or addresses another node gets no answer.
      - id: MN-3.4.2-e
        level: may
        summary: One Verified Node ID may answer several requests that were waiting.
  - section: "3.4.3"
    title: Protocol Support Inquiry and Response
    requirements:
      - id: MN-3.4.3-a
        level: shall
        summary: A Protocol Support Inquiry to the node gets a Protocol Support Reply, addressed to the asker.
      - id: MN-3.4.3-b
        level: shall
        summary: The flags of that reply match the protocols that the node implements.
      - id: MN-3.4.3-c
        level: shall
        summary: A Protocol Support Inquiry to another node gets no answer.
  - section: "3.5.1"
    title: Reject Addressed Optional Interaction
    requirements:
      - id: MN-3.5.1-a
        level: shall
        summary: An addressed message that the node takes no part in gets an OIR, addressed to its sender.
      - id: MN-3.5.1-b
        level: shall
        summary: A message addressed to another node is neither rejected nor answered.
      - id: MN-3.5.1-c
        level: advice
        summary: An unknown message gets one OIR, however many frames it has, and its error is not temporary.
  - section: "3.5.2"
    title: Reject Unaddressed Optional Interaction
    requirements:
      - id: MN-3.5.2-a
        level: shall
        summary: A global message that the node takes no part in is dropped, with no error in reply.
      - id: MN-3.5.2-b
        level: advice
        summary: An unassigned global MTI is not taken for an assigned one that it resembles.
  - section: "3.5.3"
    title: Reject Addressed Standard Interaction Due to Error
    requirements:
      - id: MN-3.5.3-a
        level: shall
        summary: A node that cannot go on with an addressed interaction sends Terminate Due to Error and leaves it.
        needs: [person]
        unobservable: It takes an error inside the node, which no frame can cause.
      - id: MN-3.5.3-b
        level: shall
        summary: After Terminate Due to Error the node has left the interaction, and is ready for a new one.
  - section: "3.5.4"
    title: Duplicate Node ID Discovery
    requirements:
      - id: MN-3.5.4-a
        level: shall
        summary: The node indicates an error, by whatever means it has, when a message comes from its own Node ID.
      - id: MN-3.5.4-b
        level: shall
        summary: A message from any other Node ID is not reported as a duplicate.
      - id: MN-3.5.4-c
        level: advice
        summary: The duplicate event is not repeated at once, which could make two nodes loop.
  - section: "3.5.5"
    title: Error Codes
    requirements:
      - id: MN-3.5.5-a
        level: shall
        summary: An error code has at most one type flag, and its reserved bits are zero.
      - id: MN-3.5.5-b
        level: shall
        summary: The accept flag, 0x8000, is not used in a rejection.
      - id: MN-3.5.5-c
        level: shall
        summary: Reserved bits and unknown values in a received error code do not disturb the node.
  - section: "3.6"
    title: Routing
    requirements:
      - id: MN-3.6-a
        level: shall
        summary: The node takes part in a message that it addresses to itself.
        needs: [action]
      - id: MN-3.6-b
        level: shall
        summary: The node takes part in its own global messages.
        needs: [action]
      - id: MN-3.6-c
        level: shall
        summary: A message that the node addresses to a Node ID goes to that node, and to no other.
        needs: [action]
  - section: "3.7"
    title: Delays and Timeouts
    requirements:
      - id: MN-3.7-a
        level: shall
        summary: A required reply is sent within 750 ms, on a full bus too.
      - id: MN-3.7-b
        level: shall
        summary: A timeout that guards against lost messages lasts at least 3 seconds.
  - section: "4.1.2"
    title: Messages Received by Simple Nodes
    requirements:
      - id: MN-4.1.2-a
        level: shall
        summary: A Simple node still receives addressed messages and the global ones of the Simple subset.
  - section: "4.1.4"
    title: Messages Directed at Gateways
    requirements:
      - id: MN-4.1.4-a
        level: advice
        summary: A node uses MTIs 0x101 and 0x171 exactly if it claims the Simple subset.
  - section: "7.3.1.2"
    title: CAN MTI Mapping
    requirements:
      - id: MN-7.3.1.2-a
        level: shall
        summary: The reserved frame formats 0 and 6 are neither sent nor taken for messages.
  - section: "7.3.1.3"
    title: Global and Addressed Messages
    requirements:
      - id: MN-7.3.1.3-a
        level: shall
        summary: An addressed frame starts with two bytes that hold all 12 bits of the destination alias.
      - id: MN-7.3.1.3-b
        level: shall
        summary: The two reserved bits before the destination are sent as zero.
      - id: MN-7.3.1.3-c
        level: shall
        summary: A message in several frames is marked first, middle and last, in that order.
      - id: MN-7.3.1.3-d
        level: shall
        summary: First and middle frames carry eight bytes.
      - id: MN-7.3.1.3-e
        level: advice
        summary: The two reserved bits before the destination make no difference on receipt.
  - section: "7.3.3.7"
    title: Protocol Support Reply on CAN
    requirements:
      - id: MN-7.3.3.7-a
        level: shall
        summary: More than 48 protocol flags go in one message of several frames.
  - section: "7.3.4"
    title: Extensibility
    requirements:
      - id: MN-7.3.4-a
        level: shall
        summary: A known request that is extended over several frames still gets a reply or an error, early or at its end.
      - id: MN-7.3.4-b
        level: shall
        summary: A node that is sending a long message accepts a reply that comes before its last frame.
        needs: [person]
        unobservable: What a node makes of a reply stays inside it.
  - section: "7.3.7"
    title: Routing and Sequencing
    requirements:
      - id: MN-7.3.7-a
        level: shall
        summary: The node puts no frame of equal or lower priority between the frames of one message.
