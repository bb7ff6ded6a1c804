standard: DG
messages:
  - {name: Datagram, title: Datagram, mti: 0x1C48, longest: 72,
     reply: [DatagramReceivedOK, DatagramRejected], fields: [{name: content, kind: bytes}]}
  - {name: DatagramReceivedOK, also: DatagramOK, title: Datagram Received OK, mti: 0xA28,
     only-answers: true, fields: [{name: flags, kind: reply-flags, optional: true}]}
  - {name: DatagramRejected, title: Datagram Rejected, mti: 0xA48,
     only-answers: true, fields: [{name: error, kind: error-code}, {name: detail, kind: bytes}]}
