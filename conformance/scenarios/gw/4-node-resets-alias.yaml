id: gw/proxy/node-resets-alias
title: The gateway stops using an alias after its AMR, and follows the node to the next
covers: [GW-4-c]
steps:
  - not-applicable: {when: dut.bridge, because: A bridge passes frames unchanged and has no proxies.}
  - call:   {find-proxy: {of: far}}
  - let: {proxy: far.proxy, old: far.alias}
  - send: {frame: AMR, from: far}
  - leave: far
  - wait: 150ms
  - send:   {frame: ProtocolSupportInquiry, to: proxy}
  - forbid: {frame: ProtocolSupportInquiry, from: anyone, on: b, to: old}
  - join: far
  - call:   {find-proxy: {of: far}}
  - send:   {frame: ProtocolSupportInquiry, from: tester2, to: far.proxy}
  - expect: {frame: ProtocolSupportInquiry, from: tester2.proxy, to: far, within: 3s}
