id: gw/routing/stream
title: The data of a stream reaches its node
covers: [GW-1-d]
steps:
  - manual: tester
  - manual: far
  - call:   {find-proxy: {of: far}}
  # A gateway may follow the protocol, so the stream is opened and closed properly.
  - send:   {frame: StreamInitiateRequest, to: far.proxy, data: 00.40.00.00.04.00}
  - expect: {frame: StreamInitiateRequest, from: tester.proxy, to: far, within: 3s, proves: GW-1-b}
  - send:   {frame: StreamInitiateReply, from: far, to: tester.proxy, data: 00.40.80.00.04.05}
  - expect: {frame: StreamInitiateReply, from: far.proxy, to: tester, within: 3s, proves: GW-1-b}
  - send:
      - {frame: StreamData, to: far.proxy, data: [0x05, counting 7]}
      - {frame: StreamDataComplete, to: far.proxy, data: 04.05}
  - expect: {frame: StreamData, from: tester.proxy, to: far, data: [0x05, counting 7], within: 3s}
