id: ft/enquiry/answers
title: An AME that is empty or holds the node's ID gets AMD, each time and from any asker
covers: [FT-6.2.3-c, FT-6.2.3-a]
steps:
  - each:
      with: asker
      in: [tester, tester, tester2, tester3, tester4, stranger]
      may-sample: true
      steps:
        - send: {frame: AME, from: $asker}
        - expect: {frame: AMD, from: dut.alias, data: dut.id, proves: FT-6.2.3-c}
        - send: {frame: AME, from: $asker, data: dut.id}
        - expect: {frame: AMD, from: dut.alias, data: dut.id, proves: FT-6.2.3-a}
