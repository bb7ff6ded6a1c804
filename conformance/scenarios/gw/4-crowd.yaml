id: gw/proxy/crowd
title: A dozen more nodes log in, and each is heard on the other segment
covers: [GW-4-f]
steps:
  - not-applicable: {when: dut.bridge, because: A bridge passes frames unchanged and has no proxies.}
  - let: {joined: 0}
  - sweep:
      with: n
      over: 1..12
      where: unused (0x630 + n)
      steps:
        - let: {alias: 0x630 + n, id: stranger.id + n, joined: joined | (1 << n)}
        - call: {check-alias: {alias: alias, id: id, on: b}}
        - wait: 205ms
        - call: {finish-login: {alias: alias, id: id, on: b}}
        - expect:
            frame: InitializationComplete
            from: anyone
            data: id
            within: 3s
            otherwise: [warn: One of them was not heard.]
  - sweep:
      with: n
      over: 1..12
      where: joined & (1 << n)
      steps:
        - send: {frame: AMR, from: 0x630 + n, on: b, data: stranger.id + n}
