procedures:
  make-node-ask-for-information:
    about: Has the node ask tester2 for its information, and leaves the reply to the scenario.
    steps:
      - manual: tester2
      - action: {do: info, with: tester2.id}
      - expect:
          frame: NodeInfoRequest
          to: tester2
          within: 3s
          otherwise: [not-tested: The node did not ask when it was told to; it may have kept an earlier answer.]
