standard: FT
title: CAN Frame Transfer
sections:
  - section: "3"
    title: References and Context
    requirements:
      - id: FT-3-a
        level: shall
        summary: The node uses its one unique identifier as its Node ID in every frame that carries it.
  - section: "4"
    title: Frame Format
    requirements:
      - id: FT-4-a
        level: shall
        summary: OpenLCB traffic is sent in extended frames only.
      - id: FT-4-b
        level: shall
        summary: Standard (11-bit) frames on the segment do not disturb the node.
      - id: FT-4-c
        level: shall
        summary: The node sends no extended remote frames.
      - id: FT-4-d
        level: shall
        summary: Extended remote frames on the segment do not disturb the node.
      - id: FT-4-e
        level: shall
        summary: Overload frames on the segment do not disturb the node.
        needs: [bus-fault]
      - id: FT-4-f
        level: shall
        summary: The top bit of the header is sent as 1.
      - id: FT-4-g
        level: shall
        summary: The top bit of a received header makes no difference.
      - id: FT-4-h
        level: shall
        summary: A frame carries at most eight data bytes.
        unobservable: A classical CAN frame cannot hold more, so the link enforces it.
        inherent: true
  - section: "5"
    title: States
    requirements:
      - id: FT-5-a
        level: shall
        summary: The node starts Inhibited, so its first frame after power-up begins a reservation.
        needs: [reset]
      - id: FT-5-b
        level: shall
        summary: While Inhibited, the node sends nothing but CID, RID and AMD.
  - section: "6.1"
    title: Control Frame Format
    requirements:
      - id: FT-6.1-a
        level: shall
        summary: CID and RID frames carry no data.
      - id: FT-6.1-b
        level: shall
        summary: AMD, AMR and Error Information Reports carry a full Node ID; AME carries one or nothing.
      - id: FT-6.1-c
        level: shall
        summary: The node sends no reserved control frames.
      - id: FT-6.1-d
        level: shall
        summary: The node ignores reserved control frames.
      - id: FT-6.1-e
        level: shall
        summary: A frame with a sequence number is a CID, whatever its slice of a Node ID looks like.
  - section: "6.2.1"
    title: Reserving a Node ID Alias
    requirements:
      - id: FT-6.2.1-a
        level: shall
        summary: A reservation starts with CID frames 7, 6, 5 and 4, in that order, from the tentative alias.
      - id: FT-6.2.1-b
        level: shall
        summary: The four CID frames carry the Node ID in 12-bit slices, the highest first.
      - id: FT-6.2.1-c
        level: shall
        summary: At least 200 ms pass between the last CID and the RID.
      - id: FT-6.2.1-d
        level: shall
        summary: An RID from the tentative alias completes the reservation.
      - id: FT-6.2.1-e
        level: shall
        summary: Any frame received from the tentative alias makes the node start the reservation again.
      - id: FT-6.2.1-f
        level: shall
        summary: A transmit error makes the node start the reservation again.
        needs: [bus-fault]
  - section: "6.2.2"
    title: Transition to Permitted State
    requirements:
      - id: FT-6.2.2-a
        level: shall
        summary: The node becomes Permitted only on an alias that it has validly reserved.
        needs: [reset]
      - id: FT-6.2.2-b
        level: shall
        summary: The node becomes Permitted by sending AMD with its alias and Node ID.
  - section: "6.2.3"
    title: Node ID Alias Validation and Invalidation
    requirements:
      - id: FT-6.2.3-a
        level: shall
        summary: A Permitted node answers an AME that holds its Node ID with AMD.
      - id: FT-6.2.3-b
        level: shall
        summary: An AME whose data differs from the Node ID, in content or length, gets no answer.
      - id: FT-6.2.3-c
        level: shall
        summary: A Permitted node answers an empty AME with AMD.
      - id: FT-6.2.3-d
        level: shall
        summary: No AME is answered while Inhibited, or from an alias that is only reserved.
      - id: FT-6.2.3-e
        level: shall
        editions: [2024]
        summary: An empty AME makes the node forget the aliases of other nodes.
        needs: [action]
  - section: "6.2.4"
    title: Transition to Inhibited State
    requirements:
      - id: FT-6.2.4-a
        level: shall
        summary: The node leaves the Permitted state by sending AMR with its alias and Node ID.
      - id: FT-6.2.4-b
        level: shall
        summary: Within 100 ms of another node's AMR, the node stops addressing it by that alias.
        needs: [action]
  - section: "6.2.5"
    title: Node ID Alias Collision Handling
    requirements:
      - id: FT-6.2.5-a
        level: shall
        summary: A CID from an alias that the node has reserved is answered with RID.
      - id: FT-6.2.5-b
        level: shall
        summary: Any other frame from its current alias makes a Permitted node send AMR and stop using that alias.
      - id: FT-6.2.5-c
        level: shall
        summary: A node that is not Permitted stops using a reserved alias once another node uses it.
      - id: FT-6.2.5-d
        level: shall
        summary: The node stops using a spare alias once another node uses it.
      - id: FT-6.2.5-e
        level: shall
        summary: Only a frame whose whole source alias matches one of the node's counts as a collision.
  - section: "6.2.6"
    title: Duplicate Node ID Handling
    requirements:
      - id: FT-6.2.6-a
        level: shall
        summary: The node compares the whole Node ID of each AMD with its own, and reports a duplicate only on a match.
      - id: FT-6.2.6-b
        level: may
        summary: The node may show a duplicate Node ID on an indicator of its own.
        needs: [person]
        unobservable: An indicator cannot be seen on the bus.
      - id: FT-6.2.6-c
        level: may
        summary: A Permitted node may report a duplicate with the event 01.01.00.00.00.00.02.01.
      - id: FT-6.2.6-d
        level: shall
        summary: After that event, the node sends nothing until it is reset.
  - section: "6.2.7"
    title: Reporting CAN Link Status
    requirements:
      - id: FT-6.2.7-a
        level: may
        summary: Error Information Report 0 may mark a change from Error Active to Error Passive.
        needs: [bus-fault]
      - id: FT-6.2.7-b
        level: may
        summary: Error Information Report 1 may mark a change from Bus Off to Error Passive.
        needs: [bus-fault]
      - id: FT-6.2.7-c
        level: may
        summary: Error Information Report 2 may mark a change from Error Passive to Error Active.
        needs: [bus-fault]
      - id: FT-6.2.7-d
        level: may
        summary: Error Information Report 3 may mark a change from Bus Off to Error Active.
        needs: [bus-fault]
      - id: FT-6.2.7-e
        level: shall
        summary: The node sends an Error Information Report only for the change that it stands for.
        needs: [bus-fault]
  - section: "6.3"
    title: Node ID Alias Generation
    requirements:
      - id: FT-6.3-a
        level: shall
        summary: The node never uses alias zero.
      - id: FT-6.3-b
        level: shall
        summary: The node does not rely on others to handle alias zero, so it addresses nothing to it unasked.
      - id: FT-6.3-c
        level: shall
        summary: Nodes of one type whose IDs are within 255 of each other start with different aliases.
        unobservable: It compares many nodes of one type.
        remedy: Check the ID range with `lccspec alias`, then state the outcome under `declared` in the profile.
      - id: FT-6.3-d
        level: shall
        summary: Retries move on to other aliases, so that two nodes that hit on the same one can part.
      - id: FT-6.3-e
        level: may
        summary: The node may save its generator's state, and so return to the same alias after a reset.
        needs: [reset]
      - id: FT-6.3-f
        level: advice
        summary: A frame with alias zero or Node ID zero, which no node may have, does not stop the node.
        needs: [reset]
      - id: FT-6.3-g
        level: shall
        summary: After two nodes hit on the same alias, their next aliases differ more than 99 times in 100.
        unobservable: One node shows this only if it is seen to use the preferred generator.
        remedy: Where automatic resets do not show it, check your own generator, and state the outcome under `declared` in the profile.
