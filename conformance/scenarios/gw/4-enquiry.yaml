id: gw/proxy/enquiry
title: An AME for a remote node is answered from its proxy
covers: [GW-4-e]
steps:
  - call:   {find-proxy: {of: far}}
  - send:   {frame: AME, data: far.id}
  - expect: {frame: AMD, from: far.proxy, data: far.id}
