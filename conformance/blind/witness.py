"""Shows that each fault of the blind node reaches the wire. It uses no part of the suite.

witness.py NODE [FAULT...] plays each fault's script of witnesses.txt at the node with the fault
and without, and prints how their frames differ. It exits 1 if those of a fault do not.
"""
import difflib
import re
import subprocess
import sys
from pathlib import Path


class Node:
    """The node in lockstep, and the frames that it has sent."""

    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        text=True)
        self.now_us = 0
        self.due_us: int | None = None
        self.sent: list[str] = []
        self.words = {"DID": "02010D5B98DB", "OID": "050101010101", "FULL": "9902030405060708"}
        self.say("tick 0")

    def say(self, line: str) -> None:
        assert self.process.stdin and self.process.stdout
        print(line, file=self.process.stdin, flush=True)
        while frame := re.match(r":X(\w{8})N(\w*);", answer := self.process.stdout.readline()):
            self.sent.append(f"{self.now_us // 1000} ms {frame[1]}#{frame[2]}")
            if frame[1].startswith("10701"):
                self.words["ddd"] = frame[1][5:]
            elif frame[1].startswith("14"):
                self.words["ttt"] = frame[1][5:]
        _, due = answer.split()
        self.due_us = None if due == "never" else int(due)

    def wait(self, milliseconds: int) -> None:
        end = self.now_us + milliseconds * 1000
        while self.now_us < end:
            self.now_us = min(end, self.due_us or end)
            self.say(f"tick {self.now_us}")

    def play(self, step: str) -> None:
        if repeated := re.fullmatch(r"(\d+)\*(.*)", step):
            for part in repeated[2].split(",") * int(repeated[1]):
                self.play(part)
            return
        for word, value in self.words.items():
            step = step.replace(word, value)
        if step.startswith("+"):
            self.wait(int(step))
        elif step.startswith("!"):
            self.say(step[1:].replace("_", " "))
        else:
            header, data = step.split("#")
            forms = {"S": f":{header}N{data};", "R": f":X{header[1:]}R;"}
            self.say(forms.get(header[0], f":X{header}N{data};"))
            self.wait(1)


def frames(command: list[str], script: list[str]) -> list[str]:
    node = Node(command)
    with node.process:
        if "@" not in script:
            node.wait(400)
            node.sent.clear()
        for step in script:
            if step[0] not in "@~":
                node.play(step)
        node.wait(2000)
    return node.sent


def difference(program: str, fault: str, script: list[str]) -> list[str]:
    habits = [step[1:] for step in script if step.startswith("~")]
    lines = difflib.unified_diff(frames([program, *habits], script),
                                 frames([program, fault], script), n=0)
    return [line for line in list(lines)[2:] if not line.startswith("@@")]


def main(program: str, *chosen: str) -> int:
    lines = Path(__file__).with_name("witnesses.txt").read_text().splitlines()
    scripts = {line.split()[0]: line.split()[1:] for line in lines if line[:1].isalpha()}
    rows = subprocess.check_output([program, "--list"], text=True).splitlines()
    faults = [row.split("\t")[0] for row in rows if "\tlegal\t" not in row]
    status = 0
    for fault in chosen or faults:
        changes = difference(program, fault, scripts.get(fault, []))
        print(fault, *changes, sep="\n    ")
        if not changes:
            print(f"{fault} does not show on the wire", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
