"""Every library of reference/ builds with no C library, and its headers are valid C++."""
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

REFERENCE = pathlib.Path(__file__).resolve().parents[2]
SOURCES = sorted(REFERENCE.glob("*/src/**/*.c"))
HEADERS = sorted(REFERENCE.glob("*/include/*/*.h"))
INCLUDES = [f"-I{folder}" for folder in REFERENCE.glob("*/include")]
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"]
COMPILERS = [["gcc", "-O0"], ["clang", "-O0"],
             ["arm-none-eabi-gcc", "-Os", "-mcpu=cortex-m0", "-mthumb"]]

# Freestanding C needs these of any environment. It is all of <string.h> that the libraries get.
STRING_H = """#include <stddef.h>
void *memcpy(void *, const void *, size_t);
void *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t);
int memcmp(const void *, const void *, size_t);
"""
ALLOWED = {"memcpy", "memmove", "memset", "memcmp"}


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    if done.returncode != 0:
        raise AssertionError(done.stderr)
    return done.stdout


def offences(compiler, sources):
    """The symbols that the sources need from outside, and their writable globals."""
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "string.h").write_text(STRING_H)
        own_headers = run(compiler[0], "-print-file-name=include").strip()
        run(*compiler, "-std=c11", "-ffreestanding", "-fno-stack-protector", "-fno-pic",
            "-nostdinc", "-isystem", own_headers, "-isystem", folder, *INCLUDES, *WARNINGS,
            *sources, "-nostdlib", "-r", "-lgcc", "-o", "all.o", cwd=folder)
        symbols = [line.split() for line in run("nm", "-P", "all.o", cwd=folder).splitlines()]
    return {name for name, kind, *_ in symbols if kind in "UBbCDd" and name[0] != "$"} - ALLOWED


class Freestanding(unittest.TestCase):
    def test_needs_no_heap_or_system_and_has_no_globals(self):
        self.assertTrue(SOURCES)
        for compiler in COMPILERS:
            with self.subTest(compiler[0]):
                self.assertEqual(offences(compiler, SOURCES), set())

    def test_a_heap_or_a_global_would_be_noticed(self):
        with tempfile.NamedTemporaryFile("w", suffix=".c") as source:
            source.write("void *malloc(__SIZE_TYPE__); void *kept;\n"
                         "void keep(void) { kept = malloc(1); }\n")
            source.flush()
            for compiler in COMPILERS:
                self.assertEqual(offences(compiler, [source.name]), {"malloc", "kept"})

    def test_it_compiles_where_int_has_16_bits(self):
        with tempfile.TemporaryDirectory() as folder:
            pathlib.Path(folder, "string.h").write_text(STRING_H)
            run("clang", "--target=msp430", "-std=c11", "-ffreestanding", "-fsyntax-only",
                "-nostdlibinc", "-isystem", folder, *INCLUDES, *WARNINGS, *SOURCES)

    def test_each_header_is_cpp_by_itself(self):
        self.assertTrue(HEADERS)
        for compiler in ("g++", "clang++"):
            run(compiler, "-std=c++11", "-fsyntax-only", *INCLUDES, *WARNINGS,
                "-Wno-unused-function", "-x", "c++", *HEADERS)


if __name__ == "__main__":
    tools = [compiler[0] for compiler in COMPILERS] + ["g++", "clang++"]
    missing = [tool for tool in tools if shutil.which(tool) is None]
    if missing:
        print("missing:", *missing)
        sys.exit(1 if os.environ.get("CI") else 77)
    unittest.main()
