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

  read-information:
    about: Asks for the node's information, and goes on when all of it has come, or a refusal, or 750 ms of silence.
    takes: {asker: tester}
    steps:
      - let: {reply: [], over: 0}
      - send: {frame: NodeInfoRequest, from: $asker}
      - collect:
          until: over
          any-of:
            - {frame: OIR, to: $asker, then: [let: {over: 1}]}
            - frame: NodeInfoReply
              to: $asker
              save: {piece: data}
              then:
                - let: {reply: [reply, piece]}
                - let: {rest: reply}
                - repeat: {times: 5, steps: [let: {rest: rest skip ((length (rest upto 0)) + 0x0001)}]}
                - let: {over: (length (rest upto 0)) < (length rest)}
    gives: over
