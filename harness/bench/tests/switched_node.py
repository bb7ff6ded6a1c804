"""A lockstep node with a power switch: it restarts once for each "reset" in the file argv[1]."""
import re
import subprocess
import sys
from pathlib import Path


def start():
    return subprocess.Popen(sys.argv[2:], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


switch = Path(sys.argv[1])
node, resets, epoch, now, size = start(), 0, 0, 0, 0
for line in sys.stdin:
    if line.startswith("tick"):
        now = int(line.split()[1])
        if switch.stat().st_size != size:
            size = switch.stat().st_size
            if switch.read_text().count("Please reset") > resets:
                node.communicate()
                node, resets, epoch = start(), resets + 1, now
        line = f"tick {now - epoch}\n"
    node.stdin.write(line)
    node.stdin.flush()
    while not (answer := node.stdout.readline()).startswith("idle"):
        sys.stdout.write(answer)
    due = re.search(r"\d+", answer)
    print("idle", min(now + 200_000, epoch + int(due[0]) if due else sys.maxsize), flush=True)
node.communicate()
