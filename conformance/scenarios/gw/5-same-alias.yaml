id: gw/segments/same-alias
title: A node takes an alias that is in use on the other segment, and is heard there under another
covers: [GW-5-b]
steps:
  - not-applicable: {when: dut.bridge, because: A bridge passes frames unchanged and has no proxies.}
  - call: {check-alias: {alias: tester2, id: stranger.id, on: b}}
  - expect:
      frame: RID
      from: tester2
      on: b
      within: 205ms
      optional: true
      then: [not-applicable: "The gateway holds that alias on both segments, so the two cannot meet."]
  - call: {finish-login: {alias: tester2, id: stranger.id, on: b}}
  - expect:
      frame: InitializationComplete
      from: anyone
      data: stranger.id
      save: {source: from}
      where: source != tester2
      within: 3s
      otherwise: [warn: The newcomer was not heard under an alias of its own.]
  - send: {frame: AMR, from: tester2, on: b, data: stranger.id}
