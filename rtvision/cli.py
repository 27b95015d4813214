"""The `rtvision` command. Unusable input gives one message and exit status 1."""

import sys


def main() -> None:
    try:
        from rtvision.commands import make_app
        from vision_core import VisionError

        app = make_app(sys.argv[1:])
    except ImportError as error:
        sys.exit(
            f"rtvision: a library does not load: {error}. Install rtvision again. If libGL is "
            "missing, replace opencv-python with opencv-python-headless"
        )
    try:
        app(prog_name="rtvision")
    except VisionError as error:
        sys.exit(f"rtvision: {error}")
