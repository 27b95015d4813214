"""The `rtvision` command. Unusable input gives one message and exit status 1."""

import io
import sys


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # its code page may lack a letter of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        from rtvision.commands import make_app
        from vision_core import VisionError

        app = make_app(sys.argv[1:])
    except KeyboardInterrupt:  # later, Typer ends in the same way
        sys.exit(130)
    except ImportError as error:
        sys.exit(
            f"rtvision: a library does not load: {error}. Install rtvision again. If libGL is "
            "missing, replace opencv-python with opencv-python-headless"
        )
    try:
        app(prog_name="rtvision")
    except VisionError as error:
        sys.exit(f"rtvision: {error}")
    except MemoryError:
        sys.exit("rtvision: out of memory; give a smaller input, or close other programs")
