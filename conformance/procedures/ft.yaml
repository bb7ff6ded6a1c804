procedures:
  expect-restart:
    about: After a conflict, the node may start a new reservation or stay silent. It may not finish the old one.
    takes: {proves: FT-6.2.1-e}
    steps:
      - expect:
          optional: true
          within: 2s
          one-of:
            - CID7
            - frame: RID
              from: dut.tentative
              fail: The node finished a reservation that it should have restarted.
              proves: $proves

  expect-rest-of-login:
    about: Awaits whichever of AMD and Initialization Complete the node has not yet sent.
    steps:
      - if:
          is: not dut.permitted
          then: [expect: {frame: AMD, data: dut.id, within: boot, proves: FT-6.2.2-b}]
      - if:
          is: not dut.initialized
          then: [expect: {frame: InitializationComplete, within: boot, proves: MN-3.4.1-a}]

  steer-to-alias:
    about: >
      Starts a login, and objects to each tentative alias until its bits under `mask` are `bits`.
      After `tries` objections it settles for any alias.
    takes: {mask: required, bits: required, tries: required}
    steps:
      - reserving
      - while:
          is: (dut.tentative & mask) != bits
          at-most: $tries
          steps:
            - send: {frame: RID, from: dut.tentative, while: reserving}
            - reserving
          otherwise: []

  pause-between-rid-and-amd:
    about: Starts a login, and goes on when the node has reserved dut.tentative and not yet defined it.
    steps:
      - reserving
      - expect: {frame: RID, from: dut.tentative, within: boot, proves: FT-6.2.1-d}
      - expect:
          frame: AMD
          from: dut.tentative
          within: 30ms
          optional: true
          then: [not-applicable: The node defines an alias as soon as it has reserved it.]

  await-spare-alias:
    about: Gives the node time to reserve a spare alias, after a reset if it has used up its spares.
    steps:
      - not-applicable: {unless: dut.keeps_spares, because: The node was not seen to keep spare aliases.}
      - if: {is: dut.spare == 0, then: [reset, ready]}
      - wait: 750ms

  reset-after-duplicate-event:
    about: Resets a node that has sent the duplicate event, since it may send that only once between resets.
    takes: {provided: 1}
    steps:
      - if: {is: dut.reported_duplicate and provided, then: [reset, ready]}

  check-alias:
    about: Sends the four CID frames of a node that the scenario plays.
    takes: {alias: required, id: required, on: a}
    steps:
      - send:
          - {frame: CID7, from: $alias, on: $on, slice: id >> 36}
          - {frame: CID6, from: $alias, on: $on, slice: id >> 24}
          - {frame: CID5, from: $alias, on: $on, slice: id >> 12}
          - {frame: CID4, from: $alias, on: $on, slice: id}

  finish-login:
    about: Sends the RID, AMD and Initialization Complete of a node that the scenario plays.
    takes: {alias: required, id: required, on: a}
    steps:
      - send:
          - {frame: RID, from: $alias, on: $on}
          - {frame: AMD, from: $alias, on: $on, data: id}
          - {frame: InitializationComplete, from: $alias, on: $on, data: id}

  move-to-new-alias:
    about: Collides with the node, and goes on when it is ready again. One that does not return is reset.
    steps:
      - let: {lost: dut.alias}
      - send: {frame: RID, from: lost}
      - expect: {frame: AMR, from: lost, proves: FT-6.2.5-b}
      - ready
