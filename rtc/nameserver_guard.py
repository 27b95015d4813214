"""Runs omniNames until standard input closes, which also happens if the parent is killed.

Usage: nameserver_guard.py PROGRAM PORT HOST:PORT. It imports the standard library only.
"""

import os
import signal
import subprocess
import sys
import tempfile
import threading


def main(program: str, port: str, endpoint: str) -> None:
    with tempfile.TemporaryDirectory(prefix="rtvision-names-") as folder:
        options = ["-start", port, "-datadir", folder, "-ignoreport"]
        server = subprocess.Popen(
            [program, *options, "-ORBendPoint", f"giop:tcp:{endpoint}"],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

        def stop_when_abandoned() -> None:
            os.read(0, 1)
            server.kill()

        signal.signal(signal.SIGTERM, lambda *_: server.kill())
        threading.Thread(target=stop_when_abandoned, daemon=True).start()
        server.wait()


if __name__ == "__main__":
    main(*sys.argv[1:])
