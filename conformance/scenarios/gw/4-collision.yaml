id: gw/proxy/collision
title: A proxy gives up an alias that another node is using, and its node is heard again
covers: [GW-4-b]
steps:
  - not-applicable: {when: dut.bridge, because: A bridge passes frames unchanged and has no proxies.}
  - call:   {find-proxy: {of: far}}
  - let: {lost: far.proxy}
  - send:   {frame: RID, from: lost, on: a}
  - expect: {frame: AMR, from: lost, on: a, data: far.id}
  - wait: 1s
  - send:   {frame: VerifyNodeGlobal, data: far.id}
  - expect: {frame: VerifiedNode, from: far.proxy, within: 3s}
  - let: {lost: tester.proxy}
  - send:   {frame: RID, from: lost, on: b}
  - expect: {frame: AMR, from: lost, on: b, data: tester.id}
  - wait: 1s
  - send:   {frame: VerifyNodeGlobal, from: far, data: tester.id}
  - expect: {frame: VerifiedNode, from: tester.proxy, within: 3s}
