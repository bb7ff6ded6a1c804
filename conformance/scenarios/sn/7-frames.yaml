id: sn/reply/frame-marks
title: Each message of the reply is one frame, or a first frame, any middle ones and a last
covers: [SN-7-a]
steps:
  - let: {open: 0, frames: 0}
  - send: NodeInfoRequest
  - collect:
      any-of:
        - frame: NodeInfoReply
          to: tester
          part: only
          then: &starts
            - fail: {when: open, because: A message began before the last had ended.}
            - let: {frames: 1}
        - {frame: NodeInfoReply, to: tester, part: first, then: [do: *starts, let: {open: 1}]}
        - frame: NodeInfoReply
          to: tester
          part: middle
          then: &goes-on [fail: {unless: open, because: A middle or last frame had no first frame.}]
        - {frame: NodeInfoReply, to: tester, part: last, then: [do: *goes-on, let: {open: 0}]}
  - not-tested: {unless: frames, because: The node sent no reply.}
  - fail: {when: open, because: A message had no last frame.}
