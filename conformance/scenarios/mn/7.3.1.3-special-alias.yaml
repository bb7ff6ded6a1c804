id: mn/values/own-alias
title: The node works on an alias with a part that is all zeros or all ones
covers: [MN-3.4.3-a]
needs: [spare-time]
each:
  wanted:
    - [call: {steer-to-alias: {mask: 0xF00, bits: 0x000, tries: 64}}]
    - [call: {steer-to-alias: {mask: 0xF00, bits: 0xF00, tries: 64}}]
    - [call: {steer-to-alias: {mask: 0x0FF, bits: 0x000, tries: 600}}]
steps:
  - do: $wanted
  - ready
  - call: ask-mandatory-requests
  - call: ask-optional-requests
