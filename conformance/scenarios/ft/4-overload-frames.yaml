id: ft/format/survives-overload-frames
title: An overload frame after a request or in a reservation does not disturb the node
covers: [FT-4-e]
steps:
  - repeat:
      times: 3
      steps:
        - fault: overload
        - send: {frame: AME, data: dut.id}
        - expect: {frame: AMD, from: dut.alias}
        - fault: overload
        - send: {frame: ProtocolSupportInquiry}
        - expect: {frame: ProtocolSupportReply, to: tester}
  - reserving
  - fault: overload
  - send: {frame: EventReport, while: reserving}
  - logged-in
  # An overload frame is no error.
  - forbid: {frame: EIR, where: bench.error_free, even-unasked: true, proves: FT-6.2.7-e}
