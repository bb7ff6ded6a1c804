"""The release's example projects, unchanged, against an installation of today's build."""
from release import ReleaseTest, main


class Examples(ReleaseTest):
    def build_and_test(self, name):
        self.space.run(["cmake", "-S", f"release/examples/{name}", "-B", name, "-G", "Ninja",
                        f"-DCMAKE_PREFIX_PATH={self.install()}"])
        self.space.run(f"cmake --build {name}")
        self.space.run(f"ctest --test-dir {name} --no-tests=error --output-on-failure")

    def test_c_device(self):
        self.build_and_test("c-device")

    def test_peer(self):
        self.build_and_test("peer")

    def test_python_device(self):
        passing = self.space.passing_scenarios(
            "--dut 'lockstep:python3 -IS release/examples/python-device/node.py'")
        self.assertIn("ft/reserve/waits-200ms", passing)


if __name__ == "__main__":
    main()
