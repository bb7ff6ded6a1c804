standard: EV
title: Event Transport
protocol: events
sections:
  - section: "4.1"
    title: Producer/Consumer Event Report
    requirements:
      - id: EV-4.1-a
        level: shall
        summary: An event with payload carries 1 to 256 bytes of it.
        needs: [action]
      - id: EV-4.1-b
        level: shall
        summary: MTIs 0xF14 to 0xF16 serve for the frames of an event with payload, and for nothing else.
        unobservable: It binds the authors of standards. EV-7-a judges each frame that has one of these MTIs.
        inherent: true
  - section: "4.3"
    title: Consumer Identified
    requirements:
      - id: EV-4.3-a
        level: shall
        summary: Consumer Identified gives the state as valid, invalid or unknown.
      - id: EV-4.3-b
        level: advice
        summary: Consumer Identified says valid or invalid only where the node knows that its state is, or is not, as if that event had come last.
        needs: [person]
        unobservable: The bus does not show the state of the node's inputs and outputs.
  - section: "4.4"
    title: Consumer Range Identified
    requirements:
      - id: EV-4.4-a
        level: shall
        summary: The node consumes at least half of each range that it identifies, unless another standard says otherwise.
  - section: "4.6"
    title: Producer Identified
    requirements:
      - id: EV-4.6-a
        level: shall
        summary: Producer Identified gives the state as valid, invalid or unknown.
      - id: EV-4.6-b
        level: advice
        summary: Producer Identified says valid or invalid only where the node knows that its state is, or is not, the one that produces the event.
        needs: [person]
        unobservable: The bus does not show the state of the node's inputs and outputs.
  - section: "4.7"
    title: Producer Range Identified
    requirements:
      - id: EV-4.7-a
        level: shall
        summary: The node produces at least half of each range that it identifies, unless another standard says otherwise.
  - section: "5"
    title: States
    requirements:
      - id: EV-5-a
        level: shall
        summary: The node sends event messages only once it is Initialized.
        needs: [reset]
  - section: "6"
    title: Interactions
    requirements:
      - id: EV-6-a
        level: shall
        summary: After each initialization the node identifies an event as produced before it reports it, unless it is automatically routed.
        needs: [action]
      - id: EV-6-b
        level: advice
        summary: The node identifies the events that it consumes without being asked, so that they are sure to reach it.
        needs: [reset]
  - section: "6.1"
    title: Event Transfer
    requirements:
      - id: EV-6.1-a
        level: shall
        summary: The node produces an event by sending an event report with its Event ID.
        needs: [action]
      - id: EV-6.1-b
        level: shall
        summary: A consumer acts on an event report exactly if the Event ID is its own.
        needs: [person]
        unobservable: What a consumer does cannot be seen on the bus.
      - id: EV-6.1-c
        level: shall
        protocol: gateway
        summary: Equipment that carries event reports delivers each to every node that has identified it, and automatically routed ones to all.
  - section: "6.2"
    title: Event Inquiry
    requirements:
      - id: EV-6.2-a
        level: shall
        summary: A global Identify Events makes the node identify every event that it produces or consumes.
      - id: EV-6.2-b
        level: shall
        summary: So does an Identify Events that is addressed to it, and none that is addressed to another node.
      - id: EV-6.2-c
        level: may
        summary: The reply may include automatically routed events.
  - section: "6.3"
    title: Producer Inquiry
    requirements:
      - id: EV-6.3-a
        level: shall
        summary: Identify Producer for an event that the node produces gets Producer Identified.
      - id: EV-6.3-b
        level: may
        summary: The node may answer Identify Producer for an automatically routed event.
      - id: EV-6.3-c
        level: advice
        summary: Identify Producer for any other event gets no answer.
  - section: "6.4"
    title: Consumer Inquiry
    requirements:
      - id: EV-6.4-a
        level: shall
        summary: Identify Consumer for an event that the node consumes gets Consumer Identified.
      - id: EV-6.4-b
        level: may
        summary: The node may answer Identify Consumer for an automatically routed event.
      - id: EV-6.4-c
        level: advice
        summary: Identify Consumer for any other event gets no answer.
  - section: "6.5"
    title: Teach/Learn Configuration
    requirements:
      - id: EV-6.5-a
        level: may
        summary: The node may teach an event with Learn Event, and may learn one from it.
        needs: [person]
        unobservable: Teaching takes a person at the node, and would change its configuration.
  - section: "6.6"
    title: Resetting to Default
    requirements:
      - id: EV-6.6-a
        level: shall
        summary: After a reset to defaults, each producer and consumer has a well-known Event ID or a unique one made from the Node ID.
        needs: [person]
        unobservable: A reset to defaults would erase the node's configuration.
      - id: EV-6.6-b
        level: shall
        summary: A reset to defaults replaces each Event ID that may have been copied with one never used before.
        needs: [person]
        unobservable: A reset to defaults would erase the node's configuration.
  - section: "7"
    title: CAN Adaptation
    requirements:
      - id: EV-7-a
        level: shall
        summary: An event with payload is a first frame, any middle frames of eight bytes, and a last frame of one to eight.
        needs: [action]
      - id: EV-7-b
        level: shall
        summary: Those frames go together, with no pause, and no other event report or message of the same priority between them.
        needs: [action]
      - id: EV-7-c
        level: shall
        summary: A node that consumes events with payload receives and processes two that overlap.
      - id: EV-7-d
        level: shall
        protocol: gateway
        summary: A gateway to another kind of link sends the frames of an event with payload on as one message, with MTI 0x0F14.
