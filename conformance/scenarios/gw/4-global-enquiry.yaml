id: gw/proxy/global-enquiry
title: After a global AME the gateway uses only the aliases that were defined again
covers: [GW-4-d]
steps:
  - not-applicable: {when: dut.bridge, because: A bridge passes frames unchanged and has no proxies.}
  - call:   {find-proxy: {of: far}}
  - let: {proxy: far.proxy, old: far.alias}
  - leave: far
  - send: [{frame: AME, from: far2}, {frame: AMD, from: far2}]
  - wait: 750ms
  - send:   {frame: ProtocolSupportInquiry, to: proxy}
  - forbid: {frame: ProtocolSupportInquiry, from: anyone, on: b, to: old}
  - call:   {find-proxy: {of: far2}}
  - send:   {frame: ProtocolSupportInquiry, to: far2.proxy}
  - expect: {frame: ProtocolSupportInquiry, from: tester.proxy, to: far2, within: 3s, proves: GW-1-b}
