standard: TC
messages:
  - {name: TrainCommand, title: Traction Control Command, mti: 0x5EB, harm: drive,
     fields: &content [{name: content, kind: bytes}]}
  - {name: TrainReply, title: Traction Control Reply, mti: 0x1E9, fields: *content}
  - {name: TrainInfoRequest, title: Train Information Request, mti: 0xDA8}
  - {name: TrainInfoReply, title: Train Information Reply, mti: 0x9C8, fields: *content}
