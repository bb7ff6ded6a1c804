id: gw/routing/delay
title: A request and its reply cross within 750 ms
covers: [GW-1-f]
steps:
  - call:   {find-proxy: {of: far}}
  - send:   {frame: ProtocolSupportInquiry, from: tester2, to: far.proxy}
  - expect: {frame: ProtocolSupportReply, from: far.proxy, to: tester2}
