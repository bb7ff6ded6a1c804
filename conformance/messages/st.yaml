standard: ST
messages:
  - {name: StreamInitiateRequest, title: Stream Initiate Request, mti: 0xCC8,
     fields: &setup [{name: buffer-size, kind: number, size: 2, label: buffer}, {name: rest, kind: bytes}]}
  - {name: StreamInitiateReply, title: Stream Initiate Reply, mti: 0x868, fields: *setup}
  - {name: StreamData, title: Stream Data, mti: 0x1F88, one-frame: true,
     fields: &content [{name: content, kind: bytes}]}
  - {name: StreamDataProceed, title: Stream Data Proceed, mti: 0x888, fields: *content}
  - {name: StreamDataComplete, title: Stream Data Complete, mti: 0x8A8, fields: *content}
