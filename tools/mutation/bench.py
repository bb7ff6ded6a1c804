"""Builds lccspec around one mutant, and tries the suite on it."""
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import List, Optional, Tuple

import traffic
from operators import Mutant
from sanitizer import Sanitizer

ROOT = Path(__file__).resolve().parents[2]
SIMULATED = ["reference:id=05.01.01.01.05.91",  # its third alias would be zero
             "reference:minimal,simple,id=05.01.01.01.01.41"]  # it folds to zero
PROFILE = ROOT / "conformance/profiles/reference.yaml"  # it promises the duplicate event
SCRIPTS = 16
SANITIZED_SCRIPTS = 4
CPU_SECONDS = 1
ENDINGS = {1: "failed", 3: "inconclusive", -signal.SIGKILL: "looped", -signal.SIGXCPU: "looped"}


@dataclass
class Outcome:
    # invalid (it does not compile), identical (to the same code), failed, inconclusive, crashed,
    # looped, unsafe (only a sanitizer objects), or one of the survivors: same (on the wire, so far
    # as was seen) and differs
    kind: str
    detail: str = ""


def call(command: List[str], mutant: Optional[Path], text: str = "") -> Tuple[int, str]:
    """Runs lccspec with the mutant in place of the original. The limits end one that loops."""
    preload = {"LD_PRELOAD": str(mutant)} if mutant else {}
    done = subprocess.run(["prlimit", f"--cpu={CPU_SECONDS}", "--as=1000000000", "--core=0",
                           *command], input=text, text=True, errors="replace", check=False,
                          capture_output=True, env={**os.environ, **preload})
    return done.returncode, done.stdout


class Bench:
    """lccspec is linked once, to the reference as a shared library; a mutant is preloaded."""

    def __init__(self, folder: Path, sources: List[Path]) -> None:
        self.folder = folder
        self.program = folder / "lccspec"
        self.sanitized = folder / "lccspec-asan"  # the same objects, with ASan's runtime
        library = shutil.copytree(ROOT / "reference/olcb", folder / "olcb")
        self.compiler = ["cc", "-std=c11", "-O1", "-w", "-pipe", "-fPIC", "-shared", "-nostdlib",
                         "-s", "-Wl,--build-id=none", f"-I{library}/include",
                         *(f"-I{part}" for part in sorted(library.glob("src/*")))]
        stack = sorted(map(str, library.glob("src/*/*.c")))
        self.link_program(stack)
        self.originals = {path: self.compile(path.read_text(encoding="utf-8"), folder / "same.so")
                          for path in sources}
        # In lockstep a frame takes no bus time, so the RID's own length hides no short wait.
        lockstep = "lockstep:" + shlex.join(traffic.node_command(self.program, 0))
        profile = str(shutil.copy(PROFILE, folder))  # the tree may be edited during a long run
        self.runs = [*(["--dut", device, "--profile", profile] for device in SIMULATED),
                     ["--dut", lockstep, "ft/reserve/waits-200ms"]]
        self.logs = []
        for run in self.runs:
            status, log = self.run_suite(None, run)
            if status != 0:
                raise SystemExit(f"mutate: the suite does not pass on '{run[1]}' itself")
            self.logs.append(log)
        self.scripts = [traffic.make_script(self.program, seed) for seed in range(SCRIPTS)]
        self.answers = [self.play(None, seed) for seed in range(SCRIPTS)]
        jobs = [(traffic.node_command(self.sanitized, seed), self.scripts[seed])
                for seed in range(SANITIZED_SCRIPTS)]
        self.sanitizer = Sanitizer(folder, self.compiler, stack,
                                   [*jobs, ([str(self.sanitized), "run", *self.runs[0]], "")])

    def link_program(self, sources: List[str]) -> None:
        shared = str(self.folder / "libolcb.so")
        subprocess.run([*self.compiler, *sources, "-o", shared], check=True)
        commands = subprocess.run(["ninja", "-t", "commands", "lccspec"], cwd=ROOT / "build",
                                  capture_output=True, text=True, check=True).stdout
        inputs = [shared if word.endswith("libolcb.a") else word
                  for word in shlex.split(commands.splitlines()[-1])
                  if word.endswith((".o", ".a", ".so")) or word.startswith("-l")]
        subprocess.run(["cc", *inputs, "-o", str(self.program)], cwd=ROOT / "build", check=True)
        subprocess.run(["cc", "-fsanitize=address", *inputs, "-o", str(self.sanitized)],
                       cwd=ROOT / "build", check=True)

    def compile(self, text: str, output: Path) -> Optional[bytes]:
        done = subprocess.run([*self.compiler, "-x", "c", "-", "-o", str(output)], input=text,
                              text=True, capture_output=True, check=False)
        return output.read_bytes() if done.returncode == 0 else None

    def run_suite(self, mutant: Optional[Path], run: List[str]) -> Tuple[int, bytes]:
        """The exit status, and the frames."""
        log = (mutant or self.program).with_suffix(".log")
        status, _ = call([str(self.program), "run", "--fail-fast", *run, "--log", str(log)],
                         mutant)
        return status, log.read_bytes() if status == 0 else b""

    def play(self, mutant: Optional[Path], seed: int) -> List[traffic.Answer]:
        _, output = call(traffic.node_command(self.program, seed), mutant, self.scripts[seed])
        return traffic.read_answers(output)

    def judge(self, mutant: Path) -> Outcome:
        outcome = Outcome("same")
        for run, expected in zip(self.runs, self.logs):
            status, log = self.run_suite(mutant, run)
            ending = ENDINGS.get(status, "crashed")
            if ending == "inconclusive":  # another run may still fail it
                outcome = Outcome(ending)
            elif status != 0:
                return Outcome(ending)
            elif log != expected and outcome.kind == "same":
                outcome = Outcome("differs", f"in the suite's log on '{run[1]}'")
        if outcome.kind == "inconclusive":
            return outcome
        for seed, (script, answers) in enumerate(zip(self.scripts, self.answers)):
            found = traffic.first_difference(script, answers, self.play(mutant, seed))
            if found is not None:
                return Outcome("differs", f"script {seed}, {found}"[:300])
        return outcome

    def attempt(self, mutant: Mutant) -> Outcome:
        with tempfile.TemporaryDirectory(dir=self.folder) as name:
            library = Path(name, "mutant.so")
            code = self.compile(mutant.text, library)
            if code is None or code == self.originals[mutant.path]:
                return Outcome("invalid" if code is None else "identical")
            outcome = self.judge(library)
            if outcome.kind == "same" and (report := self.sanitizer.first_report(mutant.text,
                                                                                 library)):
                return Outcome("unsafe", report)
            return outcome
