"""A lockstep device: the test node, with a CDI that it serves in one of several manners.

Usage: memory_node.py TEST_NODE MANNER. It logs each frame that it gets to frames.log."""
import subprocess
import sys

CDI = b"<cdi>" + b"x" * 1988 + b"</cdi>\0"
MANNER = sys.argv[2]
inner = subprocess.Popen([sys.argv[1]], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
refusals = {"busy": 3, "always-busy": 1000}.get(MANNER, 0)
now, due, held = 0, None, []


def datagram(node, asker, content):
    pieces = [content[start:start + 8] for start in range(0, len(content), 8)]
    kinds = "A" if len(pieces) == 1 else "B" + "C" * (len(pieces) - 2) + "D"
    return [f":X1{kind}{asker}{node}N{piece.hex().upper()};" for kind, piece in zip(kinds, pieces)]


def serve(node, asker, request):
    global refusals, due, held
    if refusals > 0:
        refusals -= 1
        return [f":X19A48{node}N0{asker}2020;"]
    address = int.from_bytes(request[2:6], "big")
    reply = datagram(node, asker, b"\x20\x53" + request[2:6] + CDI[address:address + request[6]])
    if MANNER in ("slow", "late"):
        due, held = now + 3_500_000, reply
        return [f":X19A28{node}N0{asker}{'82' if MANNER == 'slow' else '80'};"]
    received = [f":X19A28{node}N0{asker}80;"]
    return reply + received if MANNER == "reply-first" else received + reply


with open("frames.log", "w", buffering=1) as log:
    for line in sys.stdin:
        frames = []
        if line.startswith("tick"):
            now = int(line.split()[1])
        else:
            log.write(line)
        if line.startswith(":X1A") and line[11:15] == "2043":
            frames = serve(line[4:7], line[7:10], bytes.fromhex(line.strip()[11:-1]))
            line = f"tick {now}\n"
        if due is not None and now >= due:
            frames, due = frames + held, None
        inner.stdin.write(line)
        inner.stdin.flush()
        while not (answer := inner.stdout.readline().strip()).startswith("idle"):
            frames.append(answer)
        print(*frames, answer if due is None else "idle", sep="\n", flush=True)
