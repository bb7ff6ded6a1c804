id: ev/identify/overlapping-requests
title: Requests that come while the node lists its events do not cut the list short
covers: [EV-6.2-a]
# The monitor checks the list, and the other replies.
steps:
  - send: IdentifyEventsAddressed
  - expect:
      one-of: [ProducerIdentified, ProducerRangeIdentified, ConsumerIdentified, ConsumerRangeIdentified]
      otherwise: [not-tested: The node identifies no events.]
  - call: await-end-of-list
  - send:
      - IdentifyEventsGlobal
      - {frame: IdentifyEventsAddressed, from: tester2, to: stranger.alias}
      - {frame: IdentifyProducer, from: tester3}
      - {frame: VerifyNodeGlobal, from: tester3}
      - {frame: IdentifyEventsAddressed, from: tester2}
  - call: await-end-of-list
