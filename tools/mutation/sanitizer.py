"""Looks for memory errors in a mutant that the wire does not show."""
import os
import re
import subprocess
from pathlib import Path
from typing import List, Optional, Tuple

ROOT = Path(__file__).resolve().parents[2]
FLAGS = ["-O0", "-fsanitize=address,undefined,bounds-strict", "-fno-sanitize-recover=all"]
# These give the stack what no reference device does, such as a message that is too long.
UNIT_TESTS = ["node", "sender", "link", "pool", "protocol", "callbacks", "load"]
REPORT = re.compile(r"ERROR: AddressSanitizer: ([\w-]+)|runtime error: (.*)")
CPU_SECONDS = 3
Job = Tuple[List[str], str]  # a command, and its input


class Sanitizer:
    """Runs jobs and unit tests with the mutant, and the rest of the stack, under ASan and UBSan."""

    def __init__(self, folder: Path, compiler: List[str], sources: List[str],
                 jobs: List[Job]) -> None:
        self.compiler = [*compiler, *FLAGS]
        self.runtimes = [subprocess.check_output(["cc", f"-print-file-name={name}"],
                                                 text=True).strip()
                         for name in ("libasan.so", "libubsan.so")]
        self.fence = str(folder / "fence.so")
        self.stack = str(folder / "sanitized.so")
        subprocess.run([*self.compiler, "-D_GNU_SOURCE", str(Path(__file__).with_name("fence.c")),
                        "-o", self.fence], check=True)
        subprocess.run([*self.compiler, *sources, "-o", self.stack], check=True)
        self.jobs = [*(([build_unit_test(folder, name)], "") for name in UNIT_TESTS), *jobs]
        for job in self.jobs:
            done = self.run(job, [])
            # A unit test may fail: the arrays that it looks into have been moved.
            if REPORT.search(done.stderr) or (job in jobs and done.returncode != 0):
                raise SystemExit(f"mutate: under the sanitizers, {job[0]} fails with no mutant\n"
                                 f"{done.stdout[-1000:]}{done.stderr[-3000:]}")

    def run(self, job: Job, mutants: List[str]) -> "subprocess.CompletedProcess[str]":
        preload = " ".join([*self.runtimes, self.fence, *mutants, self.stack])
        options = "detect_leaks=0:symbolize=0:malloc_context_size=0:quarantine_size_mb=1"
        return subprocess.run(["prlimit", f"--cpu={CPU_SECONDS}", "--core=0", "env",
                               f"LD_PRELOAD={preload}", *job[0]], input=job[1], text=True,
                              errors="replace", check=False, capture_output=True, timeout=300,
                              env={**os.environ, "ASAN_OPTIONS": options})

    def first_report(self, text: str, library: Path) -> Optional[str]:
        """Compiles the mutant's text into `library`, and gives what a sanitizer says of it."""
        subprocess.run([*self.compiler, "-x", "c", "-", "-o", str(library)], input=text, text=True,
                       check=True)
        for job in self.jobs:
            if report := REPORT.search(self.run(job, [str(library)]).stderr):
                where = " ".join([Path(job[0][0]).name, *job[0][1:2]])
                return f"{report[1] or report[2]}, in {where}"
        return None


def build_unit_test(folder: Path, name: str) -> str:
    tests, support = ROOT / "reference/olcb/tests", ROOT / "tools/testing"
    program = str(folder / f"test_{name}")
    subprocess.run(["cc", "-w", "-fsanitize=address", f"-I{folder}/olcb/include", f"-I{support}",
                    f'-DLCCSPEC_SOURCE_DIR="{ROOT}"', f"{tests}/test_{name}.c", f"{tests}/rig.c",
                    f"{support}/test_main.c", f"{folder}/libolcb.so", "-lcunit", "-o", program],
                   check=True)
    return program
