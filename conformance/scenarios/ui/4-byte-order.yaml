id: ui/byte-order
title: The node states its Node ID in six bytes, and nowhere backwards
covers: [UI-4-a]
# An ID that is backwards in every frame is just another ID, which ui/node-id judges.
steps:
  - send: VerifyNodeAddressed
  - expect: {frame: VerifiedNode, save: {verified: data}, proves: MN-3.4.2-a}
  - send: AME
  - expect: {frame: AMD, save: {defined: data}, proves: FT-6.2.3-c}
  - fail: {when: ((length verified) < 6) or ((length defined) < 6), because: The Node ID has fewer than six bytes.}
  - let: {backwards: []}
  - sweep: {with: byte, in: defined first 6, size: 1, steps: [let: {backwards: [byte, backwards]}]}
  - fail:
      when: ((verified first 6) == backwards) and (backwards != (defined first 6))
      because: AMD and Verified Node ID give the bytes of the Node ID in opposite orders.
