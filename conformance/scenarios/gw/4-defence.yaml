id: gw/proxy/defence
title: A proxy's alias is defended against a check
covers: [GW-4-a]
steps:
  - not-applicable: {when: dut.bridge, because: A bridge passes frames unchanged and has no proxies.}
  - call:   {find-proxy: {of: far}}
  - send:   {frame: CID7, from: far.proxy, on: a}
  - expect: {frame: RID, from: far.proxy}
  - call:   {find-proxy: {of: tester, asker: far}}
  - send:   {frame: CID4, from: tester.proxy, on: b}
  - expect: {frame: RID, from: tester.proxy}
