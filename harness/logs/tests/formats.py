"""Writes frames in every capture format. `formats.py FOLDER` writes one sample of each."""
import datetime
import pathlib
import struct
import sys
from typing import NamedTuple

EPOCH = 1767657599  # a second before midnight, UTC
NODE = "050101012263"


class Frame(NamedTuple):
    us: int
    mark: str
    header: int
    data: bytes

    @property
    def compact(self):
        return f"{self.header:08X}#{self.data.hex().upper()}"

    @property
    def gridconnect(self):
        return f":X{self.header:08X}N{self.data.hex().upper()};"

    @property
    def spaced(self):
        return self.data.hex(" ").upper()

    @property
    def clock(self):
        return datetime.datetime(1970, 1, 1) + datetime.timedelta(0, EPOCH, self.us)


def script(text):
    """Frames from lines of "MILLISECONDS MARK HEADER#DATA"."""
    frames = []
    for line in text.strip().splitlines():
        milliseconds, mark, frame = line.split()
        header, data = frame.split("#")
        frames.append(Frame(round(float(milliseconds) * 1000), mark, int(header, 16),
                            bytes.fromhex(data)))
    return frames


def login(start=0, wait=210, alias="123", node=NODE, mark="R"):
    cids = [f"{start + i} {mark} 1{7 - i}{node[3 * i:3 * i + 3]}{alias}#" for i in range(4)]
    done = start + 3 + wait
    return script("\n".join(cids + [f"{done} {mark} 10700{alias}#",
                                    f"{done + 1} {mark} 10701{alias}#{node}",
                                    f"{done + 2} {mark} 19100{alias}#{node}"]))


SESSION = login() + login(300, alias="AAA", node="0501010122FF", mark="T") + script(f"""
    900 T 19828AAA#0123
    903 R 19668123#0AAA441000
    1200 T 19488AAA#0123
    1204 R 19170123#{NODE}
    1300 T 19DE8AAA#0123
    1301 R 19A08123#1AAA044D61646500
    1302 R 19A08123#3AAA4D0031003200
    1303 R 19A08123#2AAA024E004400
    1400 T 1A123AAA#20430000000040
    1401 R 19A48123#0AAA1042
    2500 T 10702AAA#{NODE}
    2501 R 10701123#{NODE}
""")


def jmri_login(clock, mark, alias, node):
    checks = [f"{clock}0{i}: {mark}: Alias 0x{alias} CID {7 - i} frame\n" for i in range(4)]
    return "".join(checks + [
        f"{clock[:-1]}9{i}0: {mark}: {words}\n" for i, words in enumerate(
            [f"Alias 0x{alias} RID frame", f"Alias 0x{alias} AMD frame for node {node}",
             f"{node}  Initialization Complete"])])


# SESSION as JMRI's monitor shows it by default.
JMRI_WORDS = (jmri_login("10:00:00.0", "R", "123", "{a}")
              + jmri_login("10:00:01.0", "S", "AAA", "{b}") + """\
10:00:02.000: S: {b} - {a} ProtocolSupportInquiry with no payload
10:00:02.003: R: {a} - {b} ProtocolSupportReply with payload 44 10 00
10:00:02.200: S: {b} - {a} VerifyNodeIdAddressed with no payload
10:00:02.204: R: {a}  Verified Node ID Number
  Src: N
10:00:02.300: S: {b} - {a} SimpleNodeIdentInfoRequest with no payload
10:00:02.301: R: SNIP Reply 1st frame
10:00:02.302: R: SNIP Reply middle frame
10:00:02.303: R: {a} - {b} Simple Node Ident Info with content '4,Made,M,1,2,2,N,D,'
10:00:02.400: S: {b} - {a} Datagram: (7) 20.43.00.00.00.00.40
10:00:02.401: R: {a} - {b} DatagramRejected with payload 10 42 flags 0x1042
10:00:03.500: S: Alias 0xAAA AME frame for node {a}
10:00:03.501: R: Alias 0x123 AMD frame for node {a}
""").format(a="05.01.01.01.22.63", b="05.01.01.01.22.FF")


def seconds(us, digits):
    return f"({us // 10**6:0{digits}}.{us % 10**6:06})"


def lines(function):
    return lambda frames: "".join(function(frame) + "\n" for frame in frames).encode()


def absolute(frame):
    return seconds(EPOCH * 10**6 + frame.us, 10)


def long_form(frame, interface="can0"):
    return f"  {interface}  {frame.header:08X}   [{len(frame.data)}]  {frame.spaced}"


def candump(frames, interface="can0"):
    return lines(lambda f: f"{absolute(f)} {interface} {f.compact} {f.mark}")(frames)


def candump_delta(frames):
    before = [frames[0]] + frames
    return "".join(f" {seconds(frame.us - last.us, 3)}{long_form(frame)}\n"
                   for frame, last in zip(frames, before)).encode()


def jmri_raw(frame):
    raw = f"[{frame.header:x}] {frame.spaced}"
    return f"[{raw:34}]  {'S' if frame.mark == 'T' else 'R'}: Alias 0x{frame.header & 0xFFF:X} ..."


def numbered(header, function):
    """For formats with a header, and rows that may have a number."""
    return lambda frames: (header + "".join(function(frame, number) + "\n" for number, frame
                                            in enumerate(frames, 1))).encode()


def vector_relative(frames):
    steps = [frame._replace(us=frame.us - last.us)
             for frame, last in zip(frames, frames[:1] + frames)]
    return numbered("base dec  timestamps relative\n", lambda f, _: (
        f"{f.us // 2 / 1e6:11.6f} 1  Statistic: D 0 R 0 XD 0 XR 0 E 0 O 0 B 0.00%\n"
        f"{(f.us - f.us // 2) / 1e6:11.6f} 1  {f.header}x  {f.mark}x   d {len(f.data)} "
        + " ".join(map(str, f.data))))(steps)


def savvycan_row(frame, direction=True):
    return (f"{frame.us + 5000},{frame.header:08X},true,{frame.mark + 'x,' if direction else ''}0,"
            f"{len(frame.data)},{frame.data.ljust(8, bytes(1)).hex(',').upper()},")


def checker_layers(frame):
    side = "S" if frame.mark == "T" else "R"
    layers = [f"   {side}L: CanFrame header: 0x{frame.header:08X} {list(frame.data)}",
              f"      {side}R: {frame.gridconnect}"]
    return [f"{frame.clock:%F %T,%f}"[:-3] + " - TRACE - DEBUG - " + layer
            for layer in (layers if side == "S" else layers[::-1])]


def slcan(frame):
    return f"T{frame.header:08X}{len(frame.data)}{frame.data.hex().upper()}"


def unpadded(frame):
    return " ".join(f"{byte:X}" for byte in frame.data)


def can_frame(frame, order=">"):
    return struct.pack(order + "IB3x8s", frame.header | 1 << 31, len(frame.data), frame.data)


def cooked(payload, direction, protocol=0x0C):
    return struct.pack(">HHH8xH", direction, 280, 0, protocol) + payload


def cooked2(payload, direction, interface=3, protocol=0x0C):
    return struct.pack(">H2xIHB9x", protocol, interface, 280, direction) + payload


def pcap(link_type, packets, order="<", nano=False):
    """`packets` are (microseconds, bytes)."""
    out = struct.pack(order + "IHH8xII", 0xA1B23C4D if nano else 0xA1B2C3D4, 2, 4, 65535, link_type)
    for us, packet in packets:
        out += struct.pack(order + "IIII", EPOCH + us // 10**6, us % 10**6 * (1000 if nano else 1),
                           len(packet), len(packet)) + packet
    return out


def pcapng(link_type, packets, order="<", interfaces=1):
    """`packets` are (microseconds, bytes, interface)."""
    def block(kind, body):
        body += bytes(-len(body) % 4)
        length = struct.pack(order + "I", len(body) + 12)
        return struct.pack(order + "I", kind) + length + body + length

    out = block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1))
    out += block(1, struct.pack(order + "H2xI", link_type, 65535)) * interfaces
    for us, packet, interface in packets:
        high, low = divmod(EPOCH * 10**6 + us, 1 << 32)
        out += block(6, struct.pack(order + "5I", interface, high, low, len(packet), len(packet))
                     + packet)
    return out


class Connection:
    """Builds the IP packets of a TCP connection. T is the client; its numbers wrap early."""

    def __init__(self, port=12021, client_port=50000, version=4):
        self.ports = {"T": client_port, "R": port}
        self.sequence = {"T": 0xFFFFFFF0, "R": 1000}
        self.version = version

    def send(self, mark, text, flags=0x10):
        peer = "R" if mark == "T" else "T"
        tcp = struct.pack(">HHIIBB6x", self.ports[mark], self.ports[peer],
                          self.sequence[mark] % 2**32, self.sequence[peer] % 2**32, 0x50, flags)
        tcp += text.encode()
        self.sequence[mark] += len(text) + bool(flags & 3)
        if self.version == 6:
            return struct.pack(">IHBB", 6 << 28, len(tcp), 6, 64) + (bytes(15) + b"\1") * 2 + tcp
        return struct.pack(">BxH5xB2x", 0x45, 20 + len(tcp), 6) + b"\x7f\0\0\1" * 2 + tcp


def over_tcp(link_type, link_header, **settings):
    def write(frames):
        connection = Connection(**settings)
        return pcap(link_type, [(f.us, link_header + connection.send(f.mark, f.gridconnect + "\n"))
                                for f in frames])
    return write


def direction(frame):
    return 5 if frame.mark == "T" else 0


class Format(NamedTuple):
    write: object
    timed: bool = True
    marked: bool = True
    options: tuple = ()


TEXT = {
    "candump-log": Format(candump),
    "candump-log-unmarked": Format(lines(lambda f: f"{absolute(f)} can0 {f.compact}"),
                                   marked=False),
    "candump-log-elapsed": Format(lines(lambda f: f"{seconds(f.us, 3)} can0 {f.compact} {f.mark}")),
    "candump-log-nano": Format(lambda frames: candump(frames).replace(b")", b"499)")),
    "candump-bare": Format(lines(lambda f: f.compact), timed=False, marked=False),
    "candump": Format(lines(long_form), timed=False, marked=False),
    "candump-absolute": Format(lines(lambda f: f" {absolute(f)}{long_form(f)}"), marked=False),
    "candump-date": Format(lines(lambda f: f" ({f.clock:%F %T.%f})"
                                 + long_form(f, f"can0  {f.mark}X - -"))),
    "candump-elapsed": Format(lines(lambda f: f" {seconds(f.us, 3)}{long_form(f)}"), marked=False,
                              options=("--times", "elapsed")),
    "candump-delta": Format(candump_delta, marked=False, options=("--times", "delta")),
    "candump-colour": Format(lines(lambda f: f" {absolute(f)}"
                                   + long_form(f, "\x1b[1m\x1b[34mcan0\x1b[0m")), marked=False),
    "gridconnect": Format(lines(lambda f: f.gridconnect), timed=False, marked=False),
    "gridconnect-one-line": Format(lambda frames: "".join(f.gridconnect for f in frames).encode(),
                                   timed=False, marked=False),
    "gridconnect-timed": Format(lines(lambda f: f"[{f.clock:%T.%f}] {f.mark}X: {f.gridconnect}")),
    "openmrn": Format(lines(lambda f: f"{f.clock:%F %T:%f} [0x55d0c0a0] {f.gridconnect}"),
                      marked=False),
    "jmri": Format(lines(lambda f: f"{f.clock:%T.%f}"[:-3] + ": " + jmri_raw(f))),
    "jmri-untimed": Format(lines(jmri_raw), timed=False),
    "jmri-old": Format(lines(lambda f: f"{'M' if f.mark == 'T' else 'R'}: [{f.header:x}] "
                             + f.spaced), timed=False),
    "words": Format(lines(lambda f: ("  send    " if f.mark == "T" else "  receive ")
                          + f.gridconnect), timed=False),
    "doubled": Format(lines(lambda f: "!!" + "".join(2 * each for each in f.gridconnect[1:])),
                      timed=False, marked=False),
    "checker-40": Format(lines(lambda f: "\n".join(checker_layers(f)))),
    "checker-30": Format(lines(lambda f: checker_layers(f)[f.mark == "R"])),
    "arduino": Format(lines(lambda f: f"{f.clock:%T.%f}"[:-3] + " -> frame_"
                            + f"{'out' if f.mark == 'T' else 'in'}: [{f.header:x}] {f.spaced}")),
    "arduino-counted": Format(lines(lambda f: f"[{f.header:X}]({len(f.data)}) {unpadded(f)} "),
                              timed=False, marked=False),
    "arduino-mcp2515": Format(lines(lambda f: ("In mcp2515 can_send_message:" if f.mark == "T" else
                                               "getmesg:") + f"{f.header:X} {unpadded(f)}"),
                              timed=False),
    "arduino-colons": Format(lines(lambda f: (">>>" if f.mark == "T" else "<<<")
                                   + f"{f.header:X}:{len(f.data)}:{f.data.hex()}"), timed=False),
    "old-candump": Format(numbered("interface = can0, family = 29, type = 3, proto = 1\n",
                                   lambda f, _: f"<0x{f.header:08x}> [{len(f.data)}] {f.spaced} "),
                          timed=False, marked=False),
    "slcan": Format(lambda frames: b"C\rS4\r\aO\r" + "".join(
        slcan(f) + "\rZ" for f in frames).encode(), timed=False, marked=False),
    "slcan-timed": Format(lines(lambda f: f"{slcan(f)}{(f.us // 1000 + 59000) % 60000:04X}"),
                          marked=False),
    "peak-1.0": Format(numbered(";   |  Data [hex] ...\n;----+- -+ -- ...\n", lambda f, n: (
        f"{n:6}) {f.us // 1000:9}  {f.header:08X}  {len(f.data)}  {f.spaced}")), marked=False),
    "peak-1.1": Format(numbered(";$FILEVERSION=1.1\n", lambda f, n: (
        f"{n:6}) {f.us / 1000:11.1f}  {f.mark}x     {f.header:08X}  {len(f.data)}  {f.spaced} "))),
    "peak-1.3": Format(numbered(";$FILEVERSION=1.3\n", lambda f, n: (
        f"{n:6}) {f.us / 1000:11.3f} 2  {f.mark}x  {f.header:08X} -  {len(f.data)}   {f.spaced}"))),
    "peak-2.0-excerpt": Format(numbered("", lambda f, n: (
        f"{n:7} {f.us / 1000:11.3f} DT {f.header:08X} {f.mark}x {len(f.data)}  {f.spaced}"))),
    "peak-2.1-columns": Format(numbered(";$FILEVERSION=2.1\n;$COLUMNS=O,T,d,I,B,l,D\n",
                                        lambda f, _: (
                                            f"{f.us / 1000:11.3f} DT {f.mark}x {f.header:08X} 1 "
                                            f"{len(f.data)}  {f.spaced}"))),
    "vector": Format(numbered("date Sat Mar 14 09:41:12 2026\nbase hex  timestamps absolute\n",
                              lambda f, _: f"{f.us / 1e6:11.6f} 1  {f.header:X}x  {f.mark}x   d "
                              f"{len(f.data)} {f.spaced}  Length = 0 ID = {f.header}x")),
    "vector-relative": Format(vector_relative),
    "vector-fd-channel": Format(lines(lambda f: (
        f"{f.us / 1e6:11.6f} CANFD   1 {f.mark}x   {f.header:X}x 0 0 {len(f.data)} {len(f.data)} "
        f"{f.spaced}   130000  130        0 0 0 0 0 0"))),
    "savvycan": Format(numbered("Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8\n",
                                lambda f, _: savvycan_row(f))),
    "savvycan-old-excerpt": Format(lines(lambda f: savvycan_row(f, False)), marked=False),
    "savvycan-spreadsheet": Format(numbered(
        '"ID";"Time Stamp";"Note";"Extended";"LEN";D1;D2;D3;D4;D5;D6;D7;D8\n', lambda f, _: (
            f'"{f.header:X}";{f.us};a note;TRUE;{len(f.data)};' + unpadded(f).replace(" ", ";"))),
        marked=False),
}

BINARY = {
    "pcap": Format(lambda fs: pcap(227, [(f.us, can_frame(f)) for f in fs]), marked=False),
    "pcap-nano": Format(lambda fs: pcap(227, [(f.us, can_frame(f)) for f in fs], ">", True),
                        marked=False),
    "pcap-cooked": Format(lambda fs: pcap(113, [(f.us, cooked(can_frame(f, "<"), direction(f)))
                                                for f in fs])),
    "pcap-cooked-big": Format(lambda fs: pcap(113, [(f.us, cooked(can_frame(f), direction(f)))
                                                    for f in fs], ">")),
    "pcap-cooked2": Format(lambda fs: pcap(276, [(f.us, cooked2(can_frame(f, "<"), direction(f)))
                                                 for f in fs])),
    "pcapng": Format(lambda fs: pcapng(227, [(f.us, can_frame(f), 0) for f in fs]), marked=False),
    "tcp-ethernet": Format(over_tcp(1, bytes(12) + b"\x08\x00")),
    "tcp-vlan": Format(over_tcp(1, bytes(12) + b"\x81\x00\x00\x05\x08\x00", port=5550)),
    "tcp-cooked-ipv6": Format(over_tcp(113, cooked(b"", 0, 0x86DD), version=6)),
    "tcp-loopback": Format(over_tcp(0, b"\2\0\0\0")),
}

if __name__ == "__main__":
    folder = pathlib.Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for name, form in {**TEXT, **BINARY}.items():
        (folder / name).write_bytes(form.write(SESSION))
    (folder / "jmri-words").write_text(JMRI_WORDS)
    (folder / "utf-16").write_bytes(candump(SESSION[:8]).decode().encode("utf-16"))
