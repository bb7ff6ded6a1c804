# The control frames of CAN Frame Transfer, other than CID. docs/architecture.md explains the keys.
standard: FT
messages:
  - {name: RID, also: ReserveID, title: RID, control: 0x700}
  - {name: AMD, also: AliasMapDefinition, title: AMD, control: 0x701, names-sender: true,
     fields: &node [{name: node, kind: node-id}]}
  - {name: AME, also: AliasMapEnquiry, title: AME, control: 0x702, reply: AMD,
     fields: [{name: node, kind: node-id, optional: true}]}
  - {name: AMR, also: AliasMapReset, title: AMR, control: 0x703, fields: *node}
  - {name: EIR0, title: Error Information Report 0, control: 0x710, fields: *node}
  - {name: EIR1, title: Error Information Report 1, control: 0x711, fields: *node}
  - {name: EIR2, title: Error Information Report 2, control: 0x712, fields: *node}
  - {name: EIR3, title: Error Information Report 3, control: 0x713, fields: *node}
