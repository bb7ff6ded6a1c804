id: dg/send/temporary-error
title: After a temporary error the node sends the datagram again, or gives up
covers: [DG-6.2-a]
each:
  prompt: [ask-by-action, ask-by-get-options]
steps:
  - call: {make-node-send-datagram: {by: $prompt}, save: sent}
  - send: {frame: DatagramRejected, from: tester2, fields: {error: 0x2020}}
  - expect: {frame: Datagram, to: tester2, within: 4s, save: {again: data}, otherwise: [stop]}
  - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
  - warn: {unless: again == sent, because: What came next was not the same datagram.}
