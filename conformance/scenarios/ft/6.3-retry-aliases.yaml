id: ft/alias/varies-on-retry
title: Retries move on to other aliases, and not by a fixed step
covers: [FT-6.3-d, FT-6.3-a]
steps:
  - reserving
  - let: {repeats: 0, same_steps: 0, last_step: 0, previous: 0, returns: 0}
  - repeat:
      times: 12
      steps:
        - let: {before_previous: previous, previous: dut.tentative}
        - send: {frame: RID, from: dut.tentative, while: reserving}
        - reserving
        - let:
            step: (dut.tentative - previous) & 0xFFF
            repeats: repeats + (step == 0)
            same_steps: same_steps + (step == last_step)
            last_step: step
            returns: returns + (dut.tentative == before_previous)
  - fail: {when: repeats == 12, because: The node tries the same alias every time.}
  # A large step may well be made from the Node ID.
  - warn:
      when: (same_steps > 9) and (step < 32)
      because: The node's aliases go up by a fixed step. Two such nodes that meet stay in step.
  - warn: {when: returns > 9, because: The node goes back and forth between two aliases.}
