"""Shells with SocketCAN: a Debian kernel under QEMU, or this machine."""
import io
import lzma
import os
import platform
import re
import shlex
import shutil
import subprocess
import tarfile
import tempfile
import threading
from pathlib import Path

BOOT_MODULES = ("can", "can-raw", "can-dev", "vcan", "sja1000", "kvaser_pci", "sch_netem")
# For scripts to load from /modules: the adapters' drivers, and a USB bus that a program can join.
MODULES = (*BOOT_MODULES, "slcan", "usb-common", "usbcore", "gs_usb", "udc-core", "configfs",
           "libcomposite", "usb_f_fs", "dummy_hcd")
# Busybox's own shell would prefer its ip and tc, which know nothing of CAN.
TOOLS = ("busybox", "sh", "candump", "cansend", "cangen", "ip", "tc", "slcand")
SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"
SCRIPT_TIMEOUT = 480

# The guest's clock counts its instructions and skips idle time. A busy host thus cannot make a
# program in the guest late, and silent windows cost little.
QEMU = ("qemu-system-x86_64 -accel tcg -icount shift=1,sleep=off -m 512 -nodefaults -no-reboot "
        "-display none -nic none -object can-bus,id=bus -device kvaser_pci,canbus=bus "
        "-device kvaser_pci,canbus=bus").split()

# A script comes in on the second serial port, up to a line "END". Its folder goes back, packed.
INIT = f"""#!/bin/busybox sh
/bin/busybox mkdir -p /proc /sys /dev /tmp
/bin/busybox --install -s /bin
export PATH=/bin
mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t devtmpfs dev /dev
for module in {" ".join(BOOT_MODULES)}; do insmod /modules/$module.ko; done
exec </dev/ttyS1 >/dev/ttyS1
stty raw -echo
echo READY
while :; do
    while IFS= read -r line && [ "$line" != END ]; do printf '%s\\n' "$line"; done >/script
    rm -rf /tmp/job; mkdir /tmp/job; cd /tmp/job
    /bin/sh /script </dev/null >output 2>&1
    tar c . | gzip -1 >/archive
    stat -c %s /archive; cat /archive
done
"""


class Unavailable(Exception):
    pass


def tool(name):
    path = shutil.which(name, path=SEARCH_PATH)
    if path is None:
        raise Unavailable(f"{name} is not installed")
    return path


def download_kernel(folder):
    def attempt():
        depends = subprocess.run([tool("apt-cache"), "depends", "linux-image-amd64"],
                                 capture_output=True, text=True).stdout
        package = re.search(r"linux-image-\d\S+", depends)
        return package and subprocess.run(
            ["apt-get", "download", "-qq", "-o", "Acquire::Retries=3", package[0]],
            cwd=folder).returncode == 0

    if not attempt():
        # The package lists may be missing, or name a kernel that has since been replaced.
        if os.geteuid() == 0:
            subprocess.run(["apt-get", "update", "-qq"])
        if not attempt():
            raise Unavailable("cannot download Debian's linux-image-amd64; try apt-get update")
    return next(folder.glob("*.deb"))


def fetch_kernel(cache):
    """Leaves vmlinuz and the modules in `cache`."""
    wanted = {"vmlinuz", *(module + ".ko" for module in MODULES)}
    if all((cache / name).exists() for name in wanted):
        return
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        command = ["dpkg-deb", "--fsys-tarfile", download_kernel(Path(folder))]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as unpacker:
            for member in (archive := tarfile.open(fileobj=unpacker.stdout, mode="r|")):
                name = re.sub(r"(?<=^vmlinuz)-.*|\.xz$", "", Path(member.name).name)
                if name in wanted and member.isfile():
                    data = archive.extractfile(member).read()
                    (cache / "part").write_bytes(
                        lzma.decompress(data) if member.name.endswith(".xz") else data)
                    (cache / "part").rename(cache / name)


def install(root, source, destination):
    target = root / str(destination).lstrip("/")
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, target)


def make_initramfs(root, cache, programs, objects):
    for counts in objects.glob("*.gcda"):
        install(root, counts, counts)
    for name, path in programs.items():
        install(root, path, f"/bin/{name}")
        libraries = subprocess.run(["ldd", path], capture_output=True, text=True).stdout
        for library in re.findall(r"(/\S+) \(", libraries):
            install(root, library, library)
    for module in MODULES:
        install(root, cache / f"{module}.ko", f"/modules/{module}.ko")
    (root / "init").write_text(INIT)
    (root / "init").chmod(0o755)
    names = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
    return subprocess.run([tool("cpio"), "--quiet", "-o", "-H", "newc"], cwd=root, check=True,
                          input=names.encode(), stdout=subprocess.PIPE).stdout


class Guest:
    """It has can0 and can1, two emulated SJA1000 controllers on one bus, and can add vcan.

    In a coverage build, the counts in the folder `objects` go into the guest and come back."""

    def __init__(self, cache, programs, objects):
        if platform.machine() != "x86_64":
            raise Unavailable("the guest runs x86-64 programs only")
        tool(QEMU[0])
        programs = {**{name: tool(name) for name in TOOLS}, **programs}
        fetch_kernel(cache)
        self.folder = tempfile.TemporaryDirectory()
        folder = Path(self.folder.name)
        self.objects = objects
        (folder / "initramfs").write_bytes(
            make_initramfs(folder / "root", cache, programs, objects))
        self.console = folder / "console"
        self.qemu = subprocess.Popen(
            ["setpriv", "--pdeathsig", "KILL", *QEMU, "-serial", f"file:{self.console}",
             "-serial", "stdio", "-kernel", cache / "vmlinuz", "-initrd", folder / "initramfs",
             "-append", "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        while self.read_line() != b"READY\n":
            pass

    def read_line(self):
        watchdog = threading.Timer(SCRIPT_TIMEOUT, self.qemu.kill)
        watchdog.start()
        line = self.qemu.stdout.readline()
        watchdog.cancel()
        if not line:
            raise RuntimeError("the guest ended:\n" + self.console.read_text(errors="replace"))
        return line

    def run(self, script):
        """Returns the files that `script` leaves, by name; "output" has what it printed."""
        self.qemu.stdin.write(f"{script}\nEND\n".encode())
        self.qemu.stdin.flush()
        packed = self.qemu.stdout.read(int(self.read_line()))
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            return {os.path.normpath(member.name): archive.extractfile(member).read()
                    for member in archive if member.isfile()}

    def close(self):
        with self.qemu:
            try:
                files = self.run(f"cp {shlex.quote(str(self.objects))}/*.gcda .")
            finally:
                self.qemu.kill()
        for name in files.keys() - {"output"}:
            (self.objects / name).write_bytes(files[name])
        self.folder.cleanup()


class Host:
    def __init__(self, programs):
        self.programs = programs

    @staticmethod
    def has_vcan():
        flags = Path("/sys/class/net/vcan0/flags")
        return flags.exists() and int(flags.read_text(), 16) & 1 == 1

    def run(self, script):
        with tempfile.TemporaryDirectory() as tools, tempfile.TemporaryDirectory() as job:
            for name, path in {"candump": tool("candump"), **self.programs}.items():
                Path(tools, name).symlink_to(path)
            with Path(job, "output").open("wb") as output:
                subprocess.run(["sh", "-c", script], cwd=job, stdout=output, stderr=output,
                               env={**os.environ, "PATH": f"{tools}:{SEARCH_PATH}"},
                               timeout=SCRIPT_TIMEOUT)
            return {path.name: path.read_bytes() for path in Path(job).iterdir()}
