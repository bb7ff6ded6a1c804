standard: UI
title: Unique Identifiers
sections:
  - section: "4"
    title: Format
    requirements:
      - id: UI-4-a
        level: shall
        summary: An identifier has six bytes, and the most significant is sent first.
      - id: UI-4-b
        level: shall
        summary: The Node ID is not all zeros.
      - id: UI-4-c
        level: shall
        summary: The Node ID is this node's alone, from a range that its maker may use, and not made from an IP address or an expired lease.
        needs: [person]
        unobservable: The bus does not show who a range belongs to.
  - section: "5.3"
    title: Well-Known Global Identifiers
    requirements:
      - id: UI-5.3-a
        level: shall
        summary: The Node ID is not one of those kept for well-known events.
  - section: "5.4"
    title: Manufacturer Specific
    requirements:
      - id: UI-5.4-a
        level: shall
        summary: The Node ID is not in a range of DCC manufacturer 238, which the NMRA keeps for itself.
  - section: "5.8"
    title: Locomotive Control Systems
    requirements:
      - id: UI-5.8-a
        level: shall
        summary: A Node ID that starts with 06 stands for a valid locomotive address.
      - id: UI-5.8-b
        level: shall
        summary: The node makes no Event ID from a Node ID that starts with 06.
  - section: "5.9"
    title: RFID and NFC
    requirements:
      - id: UI-5.9-a
        level: advice
        summary: The Node ID does not start with 07, a range that needs the OpenLCB group's consent.
  - section: "5.10"
    title: Temporary Assigned by Software at Runtime
    requirements:
      - id: UI-5.10-a
        level: shall
        summary: The node makes no Event ID from a leased Node ID, which starts with 08.
  - section: "5.13"
    title: Reserved Unique Identifiers
    requirements:
      - id: UI-5.13-a
        level: shall
        summary: The Node ID starts with a byte that the standard allocates, 01 to 0A.
      - id: UI-5.13-b
        level: shall
        summary: The Node ID does not start with 00 or FF.
