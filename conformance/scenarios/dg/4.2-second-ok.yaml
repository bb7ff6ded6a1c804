id: dg/send/second-answer
title: A second answer to one datagram does not disturb the node
covers: [DG-4.2-b]
# CAN delivers a frame twice if an error strikes its last bit.
each:
  prompt: [ask-by-action, ask-by-get-options]
steps:
  - each:
      with: answers
      in:
        - [&ok {frame: DatagramReceivedOK, from: tester2, data: 0x00}, *ok]
        - [&refusal {frame: DatagramRejected, from: tester2, data: 0x1042}, *refusal]
        - [*ok, {frame: DatagramRejected, from: tester2, data: 0x2020}]
        - [*refusal, *ok]
      steps:
        - call: {make-node-send-datagram: {by: $prompt}}
        - send: $answers
        - alive
        - call: accept-remaining-datagrams
