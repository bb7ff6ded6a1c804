id: mine/read-cdi
title: The CDI is text that ends with a null
steps:
  - manual: tester2
  - let: {address: 0x00000000, text: [], done: 0}
  - repeat:
      times: 1000
      steps:
        - if:
            is: done == 0
            then:
              - send: {frame: Datagram, from: tester2, data: [0x2043, address, 0x40]}
              - expect: {frame: DatagramReceivedOK, to: tester2}
              - expect: {frame: Datagram, to: tester2, data: [0x2053, address, more], save: {reply: data}, within: 3s}
              - send: {frame: DatagramReceivedOK, from: tester2, data: 0x00}
              - let: {chunk: reply skip 6}
              - let: {text: [text, chunk], address: address + (length chunk), done: (length chunk) < 64}
  - if: {is: address != 2000, then: [fail: Not all was read.]}
  - if: {is: (length (text upto 0xFF)) != (length text), then: [fail: The text has a byte 0xFF.]}
