standard: MN
messages:
  - {name: InitializationComplete, also: InitComplete, title: Initialization Complete,
     mti: 0x100, variants: 0x1, names-sender: true, fields: &node [{name: node, kind: node-id}]}
  - {name: InitializationCompleteSimple, title: Initialization Complete (Simple),
     mti: 0x101, names-sender: true, fields: *node}
  - {name: VerifyNodeGlobal, also: [VerifyNodeID, VerifyNodeIDGlobal], title: Verify Node ID (global),
     mti: 0x490, reply: VerifiedNode, fields: &maybe-node [{name: node, kind: node-id, optional: true}]}
  - {name: VerifyNodeAddressed, also: VerifyNodeIDAddressed, title: Verify Node ID,
     mti: 0x488, reply: VerifiedNode, fields: *maybe-node}
  - {name: VerifiedNode, also: VerifiedNodeID, title: Verified Node ID,
     mti: 0x170, variants: 0x1, names-sender: true, fields: *node}
  - {name: VerifiedNodeSimple, also: VerifiedNodeIDSimple, title: Verified Node ID (Simple),
     mti: 0x171, names-sender: true, fields: *node}
  - {name: OIR, also: OptionalInteractionRejected, title: Optional Interaction Rejected,
     mti: 0x068, only-answers: true,
     fields: &rejection [{name: error, kind: error-code}, {name: rejected, kind: mti}, {name: detail, kind: bytes}]}
  - {name: TerminateDueToError, also: TDE, title: Terminate Due to Error,
     mti: 0x0A8, only-answers: true, fields: *rejection}
  - {name: ProtocolSupportInquiry, also: [PIP, PIPRequest], title: Protocol Support Inquiry,
     mti: 0x828, reply: ProtocolSupportReply}
  - {name: ProtocolSupportReply, also: PIPReply, title: Protocol Support Reply,
     mti: 0x668, only-answers: true, fields: [{name: protocols, kind: protocols}]}

# MTIs that no adopted standard defines, but that drafts used and some nodes still know. An old
# technical note gives 0x498 for an addressed Verify Node ID.
former-mtis: [0x5EA, 0x1E8, 0x948, 0x549, 0x9E9, 0x498]

# The flags of the Protocol Support Reply. Scenarios, profiles and catalogues use the names.
protocols:
  - {flag: 0x800000, name: simple, title: Simple}
  - {flag: 0x400000, name: datagram, title: Datagram}
  - {flag: 0x200000, name: stream, title: Stream}
  - {flag: 0x100000, name: memory-configuration, title: Memory Configuration}
  - {flag: 0x080000, name: reservation, title: Reservation}
  - {flag: 0x040000, name: events, title: Events}
  - {flag: 0x020000, name: identification, title: Identification}
  - {flag: 0x010000, name: teach-learn, title: Teach/Learn}
  - {flag: 0x008000, name: remote-button, title: Remote Button}
  - {flag: 0x004000, name: acdi, title: ACDI}
  - {flag: 0x002000, name: display, title: Display}
  - {flag: 0x001000, name: node-information, also: [snip, SNIP], title: Node Information}
  - {flag: 0x000800, name: cdi, title: CDI}
  - {flag: 0x000400, name: train-control, title: Train Control}
  - {flag: 0x000200, name: fdi, title: FDI}
  - {flag: 0x000040, name: function-configuration, title: Function Configuration}
  - {flag: 0x000020, name: firmware-upgrade, title: Firmware Upgrade}
  - {flag: 0x000010, name: firmware-upgrade-active, title: Firmware Upgrade Active}

# The first that fits gives a code its meaning.
error-codes:
  - {value: 0x0000, meaning: no cause given}
  - {value: 0x1020, mask: 0xFFF0, meaning: "permanent: source not permitted"}
  - {value: 0x1030, mask: 0xFFF0, meaning: "permanent: not found"}
  - {value: 0x1041, meaning: "permanent: unknown subcommand"}
  - {value: 0x1042, meaning: "permanent: unknown command or type"}
  - {value: 0x1043, meaning: "permanent: unknown MTI"}
  - {value: 0x1040, mask: 0xFFF0, meaning: "permanent: not implemented"}
  - {value: 0x1080, mask: 0xFFF0, meaning: "permanent: invalid arguments"}
  - {value: 0x1000, mask: 0xF000, meaning: permanent}
  - {value: 0x2011, meaning: "temporary: no last frame in time"}
  - {value: 0x2010, mask: 0xFFF0, meaning: "temporary: timeout"}
  - {value: 0x2020, mask: 0xFFF0, meaning: "temporary: busy"}
  - {value: 0x2041, meaning: "temporary: no first frame"}
  - {value: 0x2042, meaning: "temporary: first frame too soon"}
  - {value: 0x2040, mask: 0xFFF0, meaning: "temporary: out of order"}
  - {value: 0x2080, mask: 0xFFF0, meaning: "temporary: transfer error"}
  - {value: 0x2000, mask: 0xF000, meaning: temporary}
  - {value: 0x8000, mask: 0xFFF0, meaning: accepted}
