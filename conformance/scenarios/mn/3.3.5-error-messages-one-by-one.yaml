id: mn/errors/survives-each-kind
title: The node stays up after each kind of odd error message
covers: [MN-3.3.4-b, MN-3.3.5-b, MN-3.5.5-c]
steps:
  - each:
      with: kind
      in: [OIR, TerminateDueToError]
      steps:
        - send: {frame: $kind, fields: {error: 0x1FFF, rejected: 0x668}}
        - alive: {proves: MN-3.5.5-c}
  - send: {frame: TerminateDueToError, data: []}
  - alive: {proves: MN-3.3.5-b}
  - send: {frame: OIR, data: []}
  - alive: {proves: MN-3.3.4-b}
