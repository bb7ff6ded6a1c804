procedures:
  find-proxy:
    about: Asks across the gateway for a tester. Its answer shows the alias of its proxy.
    takes: {of: far, asker: tester}
    steps:
      - send:   {frame: VerifyNodeGlobal, from: $asker, data: $of.id}
      - expect: {frame: VerifiedNode, from: $of.proxy, within: 3s, proves: GW-1-a}
