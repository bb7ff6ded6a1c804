standard: SN
messages:
  - {name: NodeInfoRequest, also: [SNIP, SNIPRequest, SimpleNodeInformationRequest],
     title: Node Information Request, mti: 0xDE8, reply: NodeInfoReply}
  - name: NodeInfoReply
    also: [SNIPReply, SimpleNodeInformationReply]
    title: Node Information Reply
    mti: 0xA08
    only-answers: true
    parts-may-be-unmarked: true # early nodes mark every frame as the only one
    fields:
      - {name: maker-version, kind: number, size: 1}
      - {name: manufacturer, kind: text, size: 41, label: manufacturer}
      - {name: model, kind: text, size: 41, label: model}
      - {name: hardware, kind: text, size: 21, label: hardware}
      - {name: software, kind: text, size: 21, label: software}
      - {name: user-version, kind: number, size: 1}
      - {name: name, kind: text, size: 63, label: name}
      - {name: description, kind: text, size: 64, label: description}
