"""slow_node.py ROOM [MTI]: a lockstep node that takes 500 ms over each message.

It drops what comes while ROOM messages are waiting, and any with that MTI."""
import os
import sys
from collections import deque

sys.path.insert(0, os.environ["LCCSPEC_SOURCE_DIR"] + "/examples/python-device")
import node as example  # noqa: E402

room, ignored = int(sys.argv[1]), [int(mti, 0) for mti in sys.argv[2:]]
node, waiting = example.Node(), deque()
for line in map(str.strip, sys.stdin):
    if line.startswith("tick "):
        node.tick(int(line[5:]))
    elif line.startswith(":X") and "N" in line:
        header, data = line[2:-1].split("N")
        frame = int(header, 16), bytes.fromhex(data)
        if not frame[0] & example.MESSAGE_BIT:
            node.receive(*frame)
        elif len(waiting) < room and frame[0] >> 12 & 0xFFF not in ignored:
            waiting.append((node.now + 500_000, frame))
    while waiting and waiting[0][0] <= node.now:
        node.receive(*waiting.popleft()[1])
    due = [waiting[0][0]] if waiting else []
    due += [node.reserved_at] if node.state is example.State.INHIBITED else []
    print("idle", min(due, default="never"), flush=True)
