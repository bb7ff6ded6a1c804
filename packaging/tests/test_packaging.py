import os
import re
import shlex
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

from outside import SOURCE, OutsideTest, main, run

BUILD = Path(os.environ["LCCSPEC_FAST"]).parent
USES_CAN = ("#include <can/controller.h>\n"
            "int main(void) { return can_length_of_code(15) != 64; }\n")
USES_ALL_FROM_CXX = ("#include <can/controller.h>\n#include <lccspec/lockstep.h>\n"
                     "#include <olcb/olcb.h>\n"
                     "int main() { return can_length_of_code(15) != 64 || !olcb_seed_fold(1) ||\n"
                     "                    lccspec_now_us() != 0; }\n")
# Folders that the docs name only where they describe the project's own source and tests.
FOR_DEVELOPERS = {"build", "cmake", "harness", "packaging", "tests", "tools"}


def as_whole_path(place):
    """A pattern for the absolute path `place`, and not for the middle of another path."""
    return rf"(?:(?<![\w}})/.-])|(?<=-[IL])){re.escape(str(place))}(?![\w.-])"


def files_pointed_to(page, top):
    """What a page links to, and the source's files that it names, as they would be under `top`."""
    text = page.read_text()
    outside_code = re.sub(r"`[^`\n]*`", "", text)
    for target in re.findall(r"\]\(([^#:)]+)[#)]", outside_code):
        yield page.parent / target
    for name in re.findall(r"(?<![\w/.-])[a-z]+/[\w./-]*\w", text):
        if (SOURCE / name).exists() and not FOR_DEVELOPERS & set(Path(name).parts):
            if Path(name).parts[0] != "reports" or name.endswith(".json"):
                yield top / name


class Packaging(OutsideTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run("cmake", "--install", BUILD, "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved")
        cls.program = cls.prefix / "bin/lccspec"
        cls.examples = cls.prefix / "share/doc/lccspec/examples"
        cls.commands = re.findall(r"^  ([a-z-]+) ", run(cls.program, "--help"), re.M)

    def project(self, name, text, language="C"):
        folder = self.folder / name
        shutil.copytree(self.examples / "c-device", folder)
        (folder / "can.c").write_text(USES_CAN)
        (folder / "all.cpp").write_text(USES_ALL_FROM_CXX)
        (folder / "CMakeLists.txt").write_text(
            f"cmake_minimum_required(VERSION 3.22)\nproject(user {language})\n"
            f"enable_testing()\n{text}")
        return folder

    def configure(self, source, *options, status=0):
        return run("cmake", "-S", source, "-B", source / "build", "-G", "Ninja",
                   f"-DCMAKE_PREFIX_PATH={self.prefix}", *options, status=status)

    def build(self, source, *options):
        self.configure(source, *options)
        run("cmake", "--build", source / "build")
        return source / "build"

    def options(self, command):
        listed = run(self.program, command, "--help").split("Examples:")[0]
        return re.findall(r"^  (?:-., )?(--[a-z0-9-]+)", listed, re.M)

    def assert_junit_passed(self, path):
        report = ElementTree.parse(path)
        self.assertTrue(report.findall(".//testcase"))
        self.assertFalse(report.findall(".//failure"))

    def test_the_moved_program_runs_the_suite(self):
        self.assertRegex(run(self.program, "--version"), r"^lccspec \d+\.\d+\.\d+$")
        run(self.program, "run", "FT-6.2.1", cwd="/")

    def test_no_installed_text_names_the_checkout_or_the_first_prefix(self):
        for path in (*self.prefix.rglob("*.cmake"), *self.prefix.rglob("*.pc")):
            for place in (SOURCE, self.folder):
                self.assertNotRegex(path.read_text(), as_whole_path(place), path)

    def test_a_leaked_path_is_told_from_a_name_that_ends_alike(self):
        for text in ('"/lccspec"', "-I/lccspec/include", "prefix=/lccspec\n", "a;/lccspec/b"):
            self.assertRegex(text, as_whole_path("/lccspec"))
        for text in ("${prefix}/lccspec", "bin/lccspec", "/lccspecTargets", '/lccspec-*.cmake"'):
            self.assertNotRegex(text, as_whole_path("/lccspec"))

    def test_every_schema_is_installed(self):
        schemas = sorted(path.name for folder in SOURCE.iterdir()
                         if not folder.name.startswith(("build", "."))
                         for path in folder.rglob("*.schema.json"))
        self.assertTrue(schemas)
        self.assertEqual(sorted(os.listdir(self.prefix / "share/lccspec/schemas")), schemas)

    def test_the_examples_build_and_pass_with_find_package(self):
        for name in ("c-device", "peer"):
            copy = shutil.copytree(self.examples / name, self.folder / f"my {name}")
            run("ctest", "--no-tests=error", "--output-on-failure", cwd=self.build(copy))
        self.assert_junit_passed(self.folder / "my c-device/build/conformance.junit.xml")

    def test_add_test_quotes_commands_and_reports_failures(self):
        script = shutil.copy(self.examples / "python-device/node.py", self.folder / "it's here.py")
        hasty = self.folder / "hasty.py"
        hasty.write_text(script.read_text().replace("200_000", "100_000"))
        build = self.build(self.project("commands", f"""
            find_package(lccspec 0.1 REQUIRED)
            add_executable(uses_can can.c)
            target_link_libraries(uses_can lccspec::can)
            lccspec_add_test(NAME good LOCKSTEP {sys.executable} "{script}" JUNIT good.xml
                             OPTIONS FT-6.2.3)
            lccspec_add_test(NAME live EXEC lccspec::lccspec node --minimal OPTIONS MN-3.4.3)
            lccspec_add_test(NAME hasty LOCKSTEP {sys.executable} {hasty} OPTIONS FT-6.2.1)"""))
        run(build / "uses_can")
        run("ctest", "-L", "lccspec", "-E", "hasty", "--output-on-failure", cwd=build)
        self.assert_junit_passed(build / "good.xml")
        self.assert_junit_passed(build / "live.junit.xml")
        run("ctest", "-R", "hasty", cwd=build, status=8)
        self.assertTrue(ElementTree.parse(build / "hasty.junit.xml").findall(".//failure"))

    def test_add_test_refuses_bad_usage(self):
        source = self.project("misuse", "find_package(lccspec)\nlccspec_add_test(NAME x)")
        self.assertIn("usage: lccspec_add_test", self.configure(source, status=1))

    def test_pkg_config(self):
        source = self.project("plain", "")
        for file, packages in (("main.c", "olcb lccspec-lockstep"), ("can.c", "lccspec-can")):
            flags = run("pkg-config", "--cflags", "--libs", packages,
                        PKG_CONFIG_LIBDIR=next(self.prefix.rglob("pkgconfig")))
            run("cc", file, *shlex.split(flags), "-o", Path(file).stem, cwd=source)
        run(source / "can")
        run(self.program, "run", "FT-6.2.3", "--dut", "lockstep:./main", cwd=source)

    def test_fetch_content_needs_none_of_the_programs_dependencies(self):
        source = self.project("fetching", f"""
            include(FetchContent)
            FetchContent_Declare(lccspec GIT_REPOSITORY {self.publish_source()} GIT_TAG main)
            FetchContent_MakeAvailable(lccspec)
            add_executable(my-node main.c)
            target_link_libraries(my-node lccspec::olcb lccspec::lockstep)
            install(TARGETS my-node)
            lccspec_add_test(NAME conformance LOCKSTEP my-node OPTIONS FT-6.2.3)""")
        build = self.build(source, "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON")
        self.assertNotIn("glib", (build / "build.ninja").read_text())
        run("ctest", "--no-tests=error", "--output-on-failure", cwd=build)
        run("cmake", "--install", build, "--prefix", source / "installed")
        self.assertEqual([path.name for path in (source / "installed").rglob("*")],
                         ["bin", "my-node"])

    def test_a_project_that_has_only_cxx(self):
        fetch = (f'include(FetchContent)\nFetchContent_Declare(lccspec SOURCE_DIR "{SOURCE}")\n'
                 "FetchContent_MakeAvailable(lccspec)")
        for name, text in (("cxx-fetch", fetch), ("cxx-find", "find_package(lccspec REQUIRED)")):
            build = self.build(self.project(name, f"""{text}
                add_executable(all_three all.cpp)
                target_link_libraries(all_three lccspec::olcb lccspec::can lccspec::lockstep)""",
                                            language="CXX"))
            run(build / "all_three")

    def test_a_c_user_gets_the_standard_that_the_headers_need(self):
        build = self.build(self.project("c90", """
            set(CMAKE_C_STANDARD 90)
            find_package(lccspec REQUIRED)
            add_executable(my-node main.c)
            target_link_libraries(my-node lccspec::olcb lccspec::lockstep)"""))
        self.assertIn("-std=gnu11", (build / "build.ninja").read_text())

    def test_the_deb_declares_its_libraries_works_and_holds_what_its_docs_point_to(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "deb")
        package, = (self.folder / "deb").glob("lccspec_*.deb")
        self.assertRegex(run("dpkg-deb", "--field", package, "Depends"), "libglib2.*libyaml")
        root = self.folder / "unpacked"
        run("dpkg-deb", "--extract", package, root)
        run(root / "usr/bin/lccspec", "run", "FT-6.2.1")
        for name in ("lccspec.1*", "olcb.h", "olcb.pc", "lccspecConfig.cmake", "copyright"):
            self.assertTrue(list(root.rglob(name)), name)
        top = root / "usr/share/doc/lccspec"
        wanted = [(str(page.relative_to(top)), path) for page in top.rglob("*.md")
                  for path in files_pointed_to(page, top)]
        self.assertIn(top / "conformance/profiles/reference.yaml", [path for _, path in wanted])
        self.assertEqual([(page, os.path.relpath(path, top)) for page, path in wanted
                          if not path.exists()], [])
        run(root / "usr/bin/lccspec", "xr", "conformance/xr/combined-message.yaml", cwd=top)

    def test_the_man_page_has_every_command_option_and_example(self):
        page = self.prefix / "share/man/man1/lccspec.1"
        self.assertEqual(run("groff", "-man", "-Tascii", "-ww", "-z", page), "")
        text = run("groff", "-man", "-Tascii", "-P-cbou", "-rLL=300n", page)
        self.assertIn("run", self.commands)
        for command in self.commands:
            section = text.split(f"\n   lccspec {command} ")[1].split("\n   lccspec ")[0]
            examples = run(self.program, command, "--help").split("Examples:")[1].strip()
            self.assertIn(f"lccspec {command}", examples)
            for part in {*self.options(command), *examples.splitlines()} - {"--help"}:
                self.assertIn(part.strip(), section)

    def complete(self, *words):
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  'read -r -a spec < <(complete -p lccspec); "${spec[-2]}"; echo "${COMPREPLY[@]}"')
        return run("bash", "-c", script, self.prefix / "share/bash-completion/completions/lccspec",
                   self.program, *words).split()

    def test_bash_completes_commands_options_and_links(self):
        self.assertEqual(self.complete(""), [*self.commands, "--help", "--version"])
        for command in self.commands:
            self.assertEqual(self.complete(command, "--"), self.options(command))
        self.assertEqual(self.complete("run", "--ju"), ["--junit"])
        self.assertEqual(self.complete("run", "--dut", "lo"), ["lockstep:"])
        self.assertEqual(self.complete("run", "--reset", "=", "d"), ["datagram"])
        self.assertEqual(self.complete("run", "--json", ""), [])


if __name__ == "__main__":
    main("c++", "cc", "cmake", "cpack", "dpkg-shlibdeps", "file", "git", "groff", "ninja",
         "pkg-config")
