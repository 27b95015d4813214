"""Replaces a calibration again and again, each time in a child that is cut short a step later.

Usage: interrupted_save.py FAULT OLD NEW FOLDER, with camera files for OLD and NEW. It prints a JSON
line for each try: how the child ended, and the text of each file that it left. It stops after the
first that succeeds.
"""

import itertools
import json
import os
import resource
import shutil
import signal
import sys
from pathlib import Path

from vision_core import InputError, files, load_camera, save_camera

BYTES_A_STEP = 97


def kill_at_byte(step, folder):
    """The system ends a process that writes past this limit, in the middle of the write."""
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (step * BYTES_A_STEP,) * 2)


def kill_at_line(step, folder):
    lines = itertools.count()

    def trace(frame, event, _):
        if event == "line" and next(lines) == step:
            os.kill(os.getpid(), signal.SIGKILL)
        return trace if frame.f_code.co_filename == files.__file__ else None

    sys.settrace(trace)


def fill_disk(step, folder):
    """`folder` is a small file system of its own. This leaves `step` blocks free."""
    disk = os.statvfs(folder)
    assert disk.f_blocks * disk.f_frsize <= 2**20
    (folder / "filler").write_bytes(bytes((disk.f_bavail - step) * disk.f_frsize))


def save(fault, step, camera, file):
    fault(step, file.parent)
    try:
        save_camera(camera, file)
    except InputError as error:
        print(error, file=sys.stderr, flush=True)
        os._exit(1)
    os._exit(0)


def main(fault, old, new, folder):
    camera, file = load_camera(new), folder / "camera.yaml"
    for step in range(200):
        shutil.copy(old, file)
        if (child := os.fork()) == 0:
            save(fault, step, camera, file)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        left = {each.name: each.read_text() for each in folder.iterdir() if each.name != "filler"}
        print(json.dumps([status, left]), flush=True)
        if status == 0:
            return
        for each in folder.iterdir():
            each.unlink()


if __name__ == "__main__":
    faults = {each.__name__: each for each in (kill_at_byte, kill_at_line, fill_disk)}
    main(faults[sys.argv[1]], *map(Path, sys.argv[2:]))
