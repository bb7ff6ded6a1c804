"""Runs the program on a capture that is given as bytes or text."""
import os
import re
import subprocess
import unittest

from formats import SESSION, Frame

FRAME_LINE = re.compile(r" *\d+  (?: *(\d+)\.(\d{6})  )?(?:\S+ )??([TR ])  "
                        r"([0-9A-F]{3,8})#([0-9A-F]*) ")


def lccspec(*arguments, capture=b""):
    done = subprocess.run([os.environ["LCCSPEC"], *arguments], capture_output=True, timeout=120,
                          input=capture.encode() if isinstance(capture, str) else capture)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


class DecodeCase(unittest.TestCase):
    def decode(self, capture, *options):
        done = lccspec("decode", "--raw", *options, "-", capture=capture)
        self.assertEqual(done.returncode, 0, done.stderr)
        matches = filter(None, map(FRAME_LINE.match, done.stdout.splitlines()))
        done.frames = [Frame(match[1] and int(match[1] + match[2]), match[3], int(match[4], 16),
                             bytes.fromhex(match[5])) for match in matches]
        done.raw = re.findall(r"[0-9A-F]+#\S*", done.stdout)
        return done

    def assert_session(self, form, capture):
        done = self.decode(capture, *form.options)
        self.assertEqual(done.frames, [frame._replace(us=frame.us if form.timed else None,
                                                      mark=frame.mark if form.marked else " ")
                                       for frame in SESSION])
        self.assertEqual(re.sub(r".*the log has twice.*two notations.*\n", "", done.stderr), "")

    def assert_refused(self, capture, cause):
        done = lccspec("decode", "-", capture=capture)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertIn(cause, done.stderr)
