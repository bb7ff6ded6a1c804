id: ft/link-status/reports-right-change
title: An Error Information Report, if the node sends one, is the one for that change of state
covers: [FT-6.2.7-e]
procedures:
  expect-report-or-none:
    about: The node need not report a change of state, but it may send no other report than this one.
    takes: {report: required, proves: required}
    steps:
      - expect:
          one-of:
            - {frame: $report, then: [pass: {because: The node sent it., proves: $proves}]}
            - {frame: EIR, fail: That report stands for another change of state.}
          otherwise: [not-applicable: {because: The node does not send it., proves: $proves}]
each:
  change:
    - - fault: state passive
      - call: {expect-report-or-none: {report: EIR0, proves: FT-6.2.7-a}}
      - fault: state active
      - call: {expect-report-or-none: {report: EIR2, proves: FT-6.2.7-c}}
    - - fault: state passive
      - wait: 800ms
      - fault: state bus-off
      - wait: 100ms
      - fault: state passive
      - call: {expect-report-or-none: {report: EIR1, proves: FT-6.2.7-b}}
      - fault: state bus-off
      - wait: 100ms
      - fault: state active
      - call: {expect-report-or-none: {report: EIR3, proves: FT-6.2.7-d}}
    - - reserving
      - fault: state passive
      - fault: state active
      - expect:
          within: boot
          proves: FT-6.2.1-d
          one-of:
            - RID
            - {frame: EIR, fail: The node sent a report while Inhibited., proves: FT-5-b}
steps: $change
