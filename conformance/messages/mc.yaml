# Datagrams, each known by its first two bytes.
standard: MC
title: Memory Configuration
messages:
  - {name: MemoryWrite, title: write, datagram: 0x2000, variants: 0x3, harm: write,
     fields: &access [{name: address, kind: memory-address}, {name: content, kind: bytes}]}
  - {name: MemoryWriteUnderMask, title: write under mask, datagram: 0x2008, variants: 0x3, harm: write, fields: *access}
  - {name: MemoryWriteDone, title: write done, datagram: 0x2010, variants: 0x3, fields: *access}
  - {name: MemoryWriteFailed, title: write failed, datagram: 0x2018, variants: 0x3, fields: *access}
  - {name: MemoryWriteStream, title: write stream, datagram: 0x2020, variants: 0x3, harm: write, fields: *access}
  - {name: MemoryWriteStreamReply, title: write stream reply, datagram: 0x2030, variants: 0x3, fields: *access}
  - {name: MemoryWriteStreamFailed, title: write stream failed, datagram: 0x2038, variants: 0x3, fields: *access}
  - {name: MemoryRead, title: read, datagram: 0x2040, variants: 0x3, fields: *access}
  - {name: MemoryReadReply, title: read reply, datagram: 0x2050, variants: 0x3, fields: *access}
  - {name: MemoryReadFailed, title: read failed, datagram: 0x2058, variants: 0x3, fields: *access}
  - {name: MemoryReadStream, title: read stream, datagram: 0x2060, variants: 0x3, fields: *access}
  - {name: MemoryReadStreamReply, title: read stream reply, datagram: 0x2070, variants: 0x3, fields: *access}
  - {name: MemoryReadStreamFailed, title: read stream failed, datagram: 0x2078, variants: 0x3, fields: *access}
  - {name: MemoryGetOptions, title: get options, datagram: 0x2080, fields: &content [{name: content, kind: bytes}]}
  - {name: MemoryOptions, title: options, datagram: 0x2082, fields: *content}
  - {name: MemoryGetSpace, title: get space information, datagram: 0x2084, fields: *content}
  - {name: MemoryNoSuchSpace, title: no such space, datagram: 0x2086, fields: *content}
  - {name: MemorySpacePresent, title: space present, datagram: 0x2087, fields: *content}
  - {name: MemoryLock, title: lock, datagram: 0x2088, fields: *content}
  - {name: MemoryLockReply, title: lock reply, datagram: 0x208A, fields: *content}
  - {name: MemoryGetUniqueID, title: get unique ID, datagram: 0x208C, harm: write, fields: *content}
  - {name: MemoryUniqueID, title: unique ID reply, datagram: 0x208D, fields: *content}
  - {name: MemoryUnfreeze, title: unfreeze, datagram: 0x20A0, harm: firmware, fields: *content}
  - {name: MemoryFreeze, title: freeze, datagram: 0x20A1, harm: firmware, fields: *content}
  - {name: MemoryUpdateComplete, title: update complete, datagram: 0x20A8, harm: write, fields: *content}
  - {name: MemoryRestart, title: restart, datagram: 0x20A9, harm: restart, fields: *content}
  - {name: MemoryFactoryReset, title: factory reset, datagram: 0x20AA, harm: erase, fields: *content}
