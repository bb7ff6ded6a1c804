id: ft/format/ignores-reserved-control-frames
title: Each reserved control code is ignored, and so are other nodes' error reports
covers: [FT-6.1-d]
steps:
  - sweep:
      with: code
      over: 0x000..0xFFF
      except: [0x700..0x703, 0x710..0x713]
      steps:
        - send: {frame: Control, code: code}
  # Codes one bit away from AMD and AME, with the data that those would act on.
  - sweep:
      with: bit
      over: [2..3, 5..11]
      steps:
        - send: {frame: Control, code: 0x701 ^ (1 << bit), data: dut.id}
        - send: {frame: Control, code: 0x702 ^ (1 << bit), data: dut.id}
  - send: [EIR0, EIR1, EIR2, EIR3]
  - forbid:
      any-of:
        - Reply
        - {frame: EIR, where: bench.error_free, proves: FT-6.2.7-e}
