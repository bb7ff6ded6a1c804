id: ft/format/slice-is-no-code
title: Another node's CID draws nothing, though its low 12 bits read as AME or as Verify Node ID
covers: [FT-6.1-e]
steps:
  - each:
      with: check
      in: [CID1, CID2, CID3, CID4, CID5, CID6, CID7]
      steps:
        - send: {frame: $check, from: stranger, slice: 0x702}
        - send: {frame: $check, from: stranger, slice: 0x490}
  - forbid: Reply
