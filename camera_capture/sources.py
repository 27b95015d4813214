"""From the text that names a source to the open source."""

import re
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

from camera_capture.images import ImageFiles
from camera_capture.source import Source, SourceOptions
from vision_core import InputError

ENTRY_POINT_GROUP = "rtvision.sources"


def installed_schemes() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=ENTRY_POINT_GROUP)}


def open_source(text: str, options: SourceOptions | None = None) -> Source:
    """Open `SCHEME:ARGUMENT`, or else an image, a folder of images or a pattern."""
    options = options or SourceOptions()
    schemes = installed_schemes()
    # One letter before a colon is a Windows drive.
    match = re.fullmatch(r"([A-Za-z]\w+):(.*)", text, re.DOTALL)
    if match and match[1] in schemes:
        try:
            factory = schemes[match[1]].load()
        except Exception as error:  # a driver's import can fail in any way
            raise InputError(
                f"{text}: its driver does not load ({error}); install it again"
            ) from None
        source: Source = factory(match[2], options)
        return source
    if not text or ((match or text.isdecimal()) and not Path(text).exists()):
        known = ", ".join(f"{scheme}:" for scheme in sorted(schemes))
        raise InputError(
            f"{text!r} is no source that is installed; "
            f"give an image, a folder or pattern of images, or one of {known}"
        )
    return ImageFiles(text, options)
