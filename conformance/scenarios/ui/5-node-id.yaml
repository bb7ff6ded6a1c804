id: ui/node-id
title: The Node ID is from a range that is open to nodes
covers: [UI-5.13-a, UI-5.13-b, UI-4-b, UI-5.3-a, UI-5.4-a]
steps:
  - send: VerifyNodeAddressed
  - expect: {frame: VerifiedNode, data: dut.id, proves: MN-3.4.2-a}
  - let: {group: dut.id first 1}
  - fail: {when: dut.id == 0, because: The Node ID is zero., proves: UI-4-b}
  - fail:
      when: (group == 0x00) or (group == 0xFF)
      because: The Node ID looks like memory that was never written.
      proves: UI-5.13-b
  - warn: {when: (group >> 4) == 1, because: Only a draft allocates the range of this Node ID.}
  - fail: {when: (group > 0x0A) and ((group >> 4) != 1), because: The Node ID is in a range that has not been allocated.}
  - fail:
      when: (dut.id == 01.00.00.00.00.00) or (dut.id == 01.01.00.00.00.00)
      because: The Node ID is one of those kept for events.
      proves: UI-5.3-a
  - fail:
      when: ((dut.id first 3) == 02.01.EE) or ((dut.id first 3) == 09.00.EE)
      because: The NMRA has reserved this range.
      proves: UI-5.4-a
