"""Prints the deepest call chain of a Thumb program, from its disassembly on stdin.

A frame is all that a function pushes and subtracts from sp, on whatever path, so the result is an
upper bound. Usage: stack_depth.py CALLER=CALLEE,... ; one argument for each function that calls
through a pointer, with what that may reach.
"""
import re
import sys
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Iterable


@dataclass
class Function:
    frame: int = 0
    callees: set[str] = field(default_factory=set)
    calls_indirectly: bool = False


def read(listing: Iterable[str]) -> dict[str, Function]:
    functions: dict[str, Function] = {}
    name = ""
    for line in listing:
        if found := re.match(r"[0-9a-f]+ <(.+)>:", line):
            name = found[1]
            functions[name] = Function()
        elif found := re.search(r"\tpush\t\{(.*)\}", line):
            functions[name].frame += 4 * len(found[1].split(","))
        elif found := re.search(r"\tsub\tsp, #(\d+)", line):
            functions[name].frame += int(found[1])
        elif found := re.search(r"\tb[a-z.]*\t[0-9a-f]+ <([^+]+)>", line):
            if found[1] != name or "\tbl\t" in line:
                functions[name].callees.add(found[1])
        elif "\tblx\t" in line:
            functions[name].calls_indirectly = True
        elif re.search(r"\t(add|mov)\tsp, (r|sp)", line):
            sys.exit(f"{name} moves sp by a register")
    return functions


def deepest(functions: dict[str, Function], targets: dict[str, list[str]],
            chain: list[str]) -> tuple[int, list[str]]:
    """A client's function is never called from within itself, so such chains are left out."""
    name = chain[-1]
    function = functions[name]
    callees = sorted(function.callees)
    if function.calls_indirectly:
        name = name.split(".")[0]  # the compiler's specialised copies have suffixes
        if name not in targets:
            sys.exit(f"{name} calls through a pointer: name its targets")
        callees += [target for target in targets[name] if target and target not in chain]
    # A layer's functions are entered again by its clients, which is no recursion.
    direct = takewhile(lambda caller: not functions[caller].calls_indirectly, reversed(chain))
    if function.callees & set(direct):
        sys.exit(f"{name} is recursive")
    below = [deepest(functions, targets, chain + [callee]) for callee in callees]
    depth, longest = max(below, default=(0, chain))
    return function.frame + depth, longest


def main() -> None:
    pairs = (argument.split("=") for argument in sys.argv[1:])
    targets = {caller: callees.split(",") for caller, callees in pairs}
    depth, chain = deepest(read(sys.stdin), targets, ["main"])
    print(f"stack: at most {depth} B, in {' > '.join(chain)}")


if __name__ == "__main__":
    main()
