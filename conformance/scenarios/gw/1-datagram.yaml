id: gw/routing/datagram
title: Datagrams reach their node, and its answers come back
covers: [GW-1-c]
steps:
  - manual: tester
  - manual: far
  - call:   {find-proxy: {of: far}}
  - sweep:
      with: size
      over: [1, 8, 9, 72]
      steps:
        # A gateway may acknowledge a datagram itself, before it has delivered it.
        - send:   {frame: Datagram, to: far.proxy, data: counting size}
        - expect: {frame: DatagramReceivedOK, from: far.proxy, to: tester, within: 6s, meanwhile: true, proves: GW-1-b}
        - expect: {frame: Datagram, from: tester.proxy, to: far, data: counting size, within: 3s}
        - send:   {frame: DatagramReceivedOK, from: far, to: tester.proxy, data: 0x00}
        - wait: replies
        - send:   {frame: Datagram, from: far, to: tester.proxy, data: counting size}
        - expect: {frame: DatagramReceivedOK, from: tester.proxy, to: far, within: 6s, meanwhile: true, proves: GW-1-b}
        - expect: {frame: Datagram, from: far.proxy, to: tester, data: counting size, within: 3s}
        - send:   {frame: DatagramReceivedOK, to: far.proxy, data: 0x00}
        - wait: replies
