id: ft/collision/defends-against-other-protocols
title: A CID with sequence number 1 to 3 from the node's alias gets RID too
covers: [FT-6.2.5-a]
each:
  check: [CID3, CID2, CID1]
steps:
  - send: {frame: $check, from: dut.alias}
  - expect:
      one-of:
        - {frame: RID, from: dut.alias}
        - {frame: AMR, from: dut.alias, warn: The node gave up its alias; FT 6.1 makes this frame a CID.}
