"""can:, on a real kernel: vcan, emulated SJA1000 controllers, and the gs_usb and slcan drivers."""
import json
import os
import re
import sys
import textwrap
import unittest
from pathlib import Path

from guest import Guest, Host, Unavailable
from probe import PROBE, outline, parse_event

PROGRAMS = {"lccspec": os.environ["LCCSPEC_FAST"], "link_probe": PROBE,
            "candlelight": os.environ["CANDLELIGHT"], "slcan": os.environ["SLCAN"]}
GUIDE = Path(os.environ["LCCSPEC_SOURCE_DIR"], "docs/bench.md").read_text(encoding="utf-8")
AME = ":X10702AAAN;"
RID = ":X10700123N;"
EVENT = ":X195B4AAAN0102030405060708;"

FRESH_INTERFACES = """
ip link del vcan0 2>/dev/null; ip link add name vcan0 up type vcan
for name in can0 can1; do
    tc qdisc del dev $name root 2>/dev/null
    ip link set $name down; ip link set $name up type can bitrate 125000 listen-only off
done
sleep 2
"""

guest = None


def need_guest():
    global guest
    try:
        guest = guest or Guest(Path(os.environ["KERNEL_CACHE"]), PROGRAMS,
                               Path(os.environ["LINK_OBJECTS"]))
    except Unavailable as cause:
        if os.environ.get("CI"):
            raise
        raise unittest.SkipTest(str(cause))
    return guest


def end_guest():
    global guest
    ending, guest = guest, None
    if ending is not None:
        ending.close()


def tearDownModule():
    end_guest()


def read_log(text):
    """(time, frame, direction) for each line of a candump log."""
    return [(int(seconds + micros), frame.upper(), direction) for seconds, micros, frame, direction
            in re.findall(r"^\((\d+)\.(\d{6})\) +\S+ (\S+) ?([TR]?)", text.decode(), re.M)]


class Suite(unittest.TestCase):
    """The whole suite on vcan0, against the reference node in a process of its own."""

    @classmethod
    def setUpClass(cls):
        cls.on_host = Host.has_vcan()
        machine = Host(PROGRAMS) if cls.on_host else need_guest()
        cls.files = machine.run(("" if cls.on_host else FRESH_INTERFACES) + """
            candump -L -r 8000000 vcan0 >witness.log & witness=$!
            sleep 1
            lccspec run --dut can:vcan0 --reset 'spawn:lccspec node --link can:vcan0' \\
                --json result.json --log run.log
            echo $? >status
            sleep 1; kill $witness; wait""")

    def test_it_passes(self):
        self.assertEqual(self.files["status"], b"0\n", self.files["output"].decode())
        result = json.loads(self.files["result.json"])
        verdicts = [scenario["verdict"] for scenario in result["scenarios"]]
        self.assertLessEqual(set(verdicts), {"pass", "not-tested", "not-applicable"})
        self.assertGreater(verdicts.count("pass"), len(verdicts) / 2)

    def test_candump_saw_what_we_logged(self):
        ours, witness = read_log(self.files["run.log"]), read_log(self.files["witness.log"])
        self.assertGreater(len(ours), 2048)
        # The node may answer the run's last frame after the log has been closed.
        self.assertLess(len(witness) - len(ours), 10)
        witness = witness[:len(ours)]
        if self.on_host:
            # Frames sent at once on two processors can reach two sockets in either order.
            ours, witness = (sorted(log, key=lambda entry: entry[1]) for log in (ours, witness))
        differing = [pair for pair in zip(ours, witness) if pair[0][1] != pair[1][1]]
        self.assertEqual((len(ours), differing[:5]), (len(witness), []))
        offsets = [mine[0] - theirs[0] for mine, theirs in zip(ours, witness)]
        self.assertLessEqual(max(offsets) - min(offsets), 1000)


class Link(unittest.TestCase):
    def probe(self, interface, commands, before=""):
        files = need_guest().run("\n".join([
            FRESH_INTERFACES, before, f"link_probe can:{interface} >events 2>errors <<'COMMANDS'",
            textwrap.dedent(commands).strip(), "COMMANDS", "echo $? >status"]))
        self.files = files
        self.errors = files["errors"].decode()
        self.status = int(files["status"])
        self.assertEqual(files["output"], b"")
        return [parse_event(line) for line in files["events"].decode().splitlines()
                if not line.startswith("done")]

    def events(self, interface, commands, before=""):
        events = self.probe(interface, commands, before)
        self.assertEqual((self.status, self.errors), (0, ""))
        return events

    def test_each_kind_of_frame_crosses_the_bus_both_ways(self):
        kinds = {EVENT: "195B4AAA#0102030405060708", ":S7FFN01;": "7FF#01",
                 ":X00000123R;": "00000123#R", ":S123R;": "123#R"}
        commands = "describe\n" + "".join(
            f"send {frame} 1 0\nawait echo 1 1000000\nshell cansend can1 {text}\n"
            "await frame 1 1000000\n" for frame, text in kinds.items())
        link, *events = self.events("can0", commands + "stall 100000",
                                    "candump -L -x -n 8 can1 >witness & sleep 1")
        self.assertEqual(link[1:], (1000, 125000, 1, "can:can0 (kvaser_pci, 125000 bit/s)"))
        self.assertEqual(outline(events), [mark + frame for frame in kinds for mark in (">", "")])
        self.assertEqual([frame for _, frame, way in read_log(self.files["witness"]) if way == "R"],
                         list(kinds.values()))

    def test_a_local_program_is_not_taken_for_us_and_times_are_the_kernels(self):
        events = self.events("vcan0", f"""
            shell cansend vcan0 10702AAA#
            stall 300000
            send {AME} 1 0
            await echo 1 1000000""")
        self.assertEqual(outline(events), [AME, ">" + AME])
        self.assertGreaterEqual(events[1].time - events[0].time, 300000)
        self.assertEqual(events[0].slack, 0)

    def test_vcan_is_paced_as_a_bus(self):
        echoes = self.events("vcan0", f"send {EVENT} 501 0\nawait echo 501 5000000")
        self.assertEqual(outline(echoes), [">" + EVENT] * 501)
        bits = (echoes[-1].time - echoes[0].time) / 500 / 8
        self.assertTrue(131 <= bits <= 160, bits)  # with no stuff bits, and with the most

    def test_another_bit_rate_is_recorded_and_said(self):
        (link,) = self.probe("can0", "describe", "ip link set can0 down; "
                             "ip link set can0 up type can bitrate 250000 listen-only on")
        self.assertEqual(link.slack, 250000)
        self.assertIn("listen-only, 250000 bit/s, but LCC uses 125000", link.text)
        self.assertIn("can0 runs at 250000 bit/s", self.errors)

    def test_refusals_give_the_remedy(self):
        for interface, message in (
                ("can0", "can0 is down; run 'sudo ip link set can0 up type can bitrate 125000"),
                ("can7", "no CAN interface 'can7'; this machine has can0, can1, vcan0"),
                ("lo", "no CAN interface 'lo'")):
            self.probe(interface, "describe", "ip link set can0 down")
            self.assertEqual(self.status, 3)
            self.assertIn(message, self.errors)

    def test_an_interface_that_goes_is_taken_back(self):
        for name, leave, come_back in (("can0", "set can0 down", "set can0 up"),
                                       ("vcan0", "del vcan0", "add name vcan0 up type vcan")):
            events = self.events(name, f"""
                shell ip link {leave}
                await detached 1 1000000
                send {EVENT} 1 0
                await timeout 1 50000
                shell ip link {come_back}; sleep 2
                await attached 1 1000000
                send {AME} 1 0
                await echo 1 1000000""")
            self.assertEqual(outline(events), ["detached", "timeout", "attached", ">" + AME])

    def test_a_full_queue_is_retried_until_a_deadline(self):
        events = self.events("can0", f"""
            send {AME} 1 0
            await timeout 1 500000
            shell tc qdisc del dev can0 root
            await echo 1 1000000
            shell tc qdisc add dev can0 root pfifo limit 0
            send {AME} 5 0
            await trouble 1 5000000""", "tc qdisc add dev can0 root pfifo limit 0")
        self.assertEqual(outline(events), ["timeout", ">" + AME, "trouble"])
        self.assertIn("5 frames could not be sent: the interface's queue stays full",
                      events[2].text)

    def test_few_frames_wait_in_the_kernel_when_none_is_acknowledged(self):
        # The emulated controller needs no acknowledgement, so a slow queue stands in for none.
        events = self.events("can0", f"""
            send {EVENT} 50 0
            await trouble 1 3000000
            send {RID} 1 0
            await trouble 1 3000000
            await timeout 1 3000000
            shell tc qdisc del dev can0 root
            send {AME} 1 0
            await echo 1 1000000""", "tc qdisc add dev can0 root netem delay 5s")
        self.assertEqual(outline(events),
                         ["trouble"] * 2 + [">" + EVENT] * 3 + ["timeout", ">" + AME])
        self.assertIn("3 frames have not got onto can0; is another node powered", events[0].text)

    def test_sending_resumes_after_echoes_are_lost(self):
        events = self.events("can0", f"""
            send {EVENT} 1 0
            await trouble 1 3000000
            shell tc qdisc del dev can0 root
            await timeout 1 9000000
            send {AME} 1 0
            await echo 1 1000000""", "tc qdisc add dev can0 root netem delay 60s")
        self.assertEqual(outline(events), ["trouble", "timeout", ">" + AME])

    def test_every_frame_is_delivered_or_counted_as_dropped(self):
        events = self.events("vcan0", """
            shell cangen vcan0 -g 0 -n 6000 -I 123 -L 0
            await timeout 1 1000000
            shell cansend vcan0 10700123#
            await frame 1 1000000""")
        *frames, trouble, timeout, last = events
        self.assertEqual(outline([trouble, timeout, last]), ["trouble", "timeout", RID])
        self.assertIn(f"dropped {6000 - len(frames)} frames from vcan0", trouble.text)

    def test_error_frames_are_trouble_and_never_frames(self):
        reports = {"20000040#": "bus-off", "20000004#0001": "overflowed", "20000002#": None,
                   "200000A8#": "no acknowledgement", "20000004#0020": "error-passive",
                   "20000088#": "bus error", "20000004#0040": None, "20000100#": "restarted",
                   "20000004#0000": None, "20000400#": "reported error"}
        sends = "".join(f"shell cansend vcan0 {frame:0<25}\n" for frame in reports)
        *events, _ = self.events("vcan0", sends + "await timeout 1 100000")
        expected = [text for text in reports.values() if text is not None]
        self.assertEqual(outline(events), ["trouble"] * len(expected))
        for event, text in zip(events, expected):
            self.assertIn(text, event.text)

    def test_setting_the_clock_is_trouble(self):
        events = self.events("vcan0", "shell date -s @86400 >/dev/null\nawait timeout 1 1000")
        self.assertEqual(outline(events), ["trouble", "timeout"])

    def test_the_hub_joins_two_buses(self):
        files = need_guest().run(FRESH_INTERFACES + """
            lccspec hub can:vcan0 can:can0 & hub=$!
            candump -L vcan0 >near & near=$!
            candump -L can1 >far & far=$!
            sleep 1; cansend vcan0 10700123#; sleep 1; cansend can1 10702AAA#; sleep 1
            kill $hub $near $far; wait""")
        for side in ("near", "far"):
            self.assertEqual([frame for _, frame, _ in read_log(files[side])],
                             ["10700123#", "10702AAA#"])


def from_guide(pattern):
    (command,) = re.findall(pattern, GUIDE, re.M)
    return command


class Guide(unittest.TestCase):
    """The bench guide's commands, and those that lccspec advises, on the adapters' drivers."""

    def follow(self, plug, row, mishap):
        # The guest ends with its adapter plugged in, since unplugging one can hang its kernel.
        self.addCleanup(end_guest)
        set_up = from_guide(rf"^\|[^|]*{row}[^|]*\| `(sudo [^`]+)` \| `can:can0`")
        decode = from_guide(r"^lccspec decode .*")
        run = from_guide(r"^lccspec run .*--html.*")
        files = need_guest().run(f"""
            sudo() {{ "$@"; }}
            take_advice() {{
                lccspec run --dut can:can0 >/dev/null 2>$1.refusal
                eval "$(grep -o "'sudo [^']*'" $1.refusal | tr -d "'")" || echo "$1: bad advice"
                sleep 1
                lccspec run ft/enquiry/answers --dut can:can0 >$1.txt 2>&1; echo $? >$1.status
            }}
            for n in 0 1; do ip link set can$n down; ip link set can$n name kvaser$n; done
            mkfifo /to_node /from_node
            {plug}
            {set_up} || echo "the set-up failed"
            sleep 1
            {decode} >decoded & watcher=$!
            sleep 1
            lccspec node 0<>/to_node 1<>/from_node & node=$!
            sleep 1; kill $watcher; wait $watcher
            {run} ft/reserve/waits-200ms mn/verify/answers >run.txt 2>run.errors
            echo $? >run.status
            ip link set can0 down
            take_advice down
            {mishap}
            {{ kill $node; wait $node; }} 2>/dev/null""")
        files = {name: data.decode() for name, data in files.items()}
        self.assertEqual(files["output"], "")
        self.assertRegex(files["decoded"], "(?s)CID7.*CID4.*RID.*AMD.*Initialization Complete")
        for name in (name[:-len(".status")] for name in files if name.endswith(".status")):
            self.assertEqual(files[name + ".status"], "0\n", files[name + ".txt"])
        self.assertIn("can0 is down", files["down.refusal"])
        self.assertNotIn("bittiming", files["run.errors"])
        self.assertLessEqual({"report.html", "frames.log"}, files.keys())
        return files, json.loads(files["result.json"])["link"]

    def test_candlelight(self):
        files, link = self.follow("""
            for module in usb-common usbcore gs_usb udc-core configfs libcomposite usb_f_fs; do
                insmod /modules/$module.ko
            done
            insmod /modules/dummy_hcd.ko is_high_speed=0
            mount -t configfs none /sys/kernel/config
            gadget=/sys/kernel/config/usb_gadget/g
            mkdir -p /ffs $gadget $gadget/configs/c.1 $gadget/functions/ffs.can
            echo 0x1d50 >$gadget/idVendor; echo 0x606f >$gadget/idProduct
            ln -s $gadget/functions/ffs.can $gadget/configs/c.1/
            mount -t functionfs can /ffs
            candlelight 0<>/from_node 1<>/to_node &
            sleep 1; echo dummy_udc.0 >$gadget/UDC; sleep 3""", "candleLight",
                                  "echo bus-off >/from_node; sleep 1; take_advice off")
        self.assertIn("gs_usb, 125000 bit/s", link)
        self.assertIn("can0 is bus-off", files["off.refusal"])

    def test_slcan(self):
        _, link = self.follow("""
            mkdir -p /dev/pts; mount -t devpts none /dev/pts; insmod /modules/slcan.ko
            slcan /dev/ttyACM0 115200 0<>/from_node 1<>/to_node &
            sleep 1""", "slcan", "")
        self.assertIn("(slcan, ", link)


if __name__ == "__main__":
    result = unittest.main(exit=False, verbosity=2).result
    sys.exit(1 if not result.wasSuccessful() else 77 if result.skipped else 0)
