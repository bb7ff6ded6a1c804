procedures:
  make-node-address:
    about: Has the node send a message to a tester, which shows that it knows that tester's alias.
    takes: {peer: tester2}
    steps:
      - action: {do: address, with: $peer.id}
      - expect:
          frame: Any
          to: $peer
          within: 3s
          otherwise: [not-tested: The node sent nothing to a tester when it was asked to.]
