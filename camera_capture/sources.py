"""From the text that names a source to the source."""

import glob
import re
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

from camera_capture.devices.opencv import STREAM_SCHEMES, Stream, UsbCamera, without_password
from camera_capture.images import ImageFiles
from camera_capture.live import LiveSource
from camera_capture.recordings import INDEX_NAME, RecordedStream
from camera_capture.source import Source, SourceOptions
from camera_capture.video import VIDEO_SUFFIXES, VideoFile
from vision_core import InputError

ENTRY_POINT_GROUP = "rtvision.sources"
MAX_COMMAS = 8  # in one path that is not quoted

# One letter before a colon is a Windows drive.
_SCHEME = re.compile(r"([A-Za-z]\w+):(.*)", re.DOTALL)


def installed_schemes() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=ENTRY_POINT_GROUP)}


def open_source(text: str, options: SourceOptions | None = None) -> Source:
    """A source that is ready to `read`. For a device this may take seconds."""
    source = make_source(text, options or SourceOptions())
    if isinstance(source, LiveSource):
        source.open()
    return source


def make_source(text: str, options: SourceOptions) -> Source:
    """As `open_source`, but a live source is not opened yet."""
    schemes, match = installed_schemes(), _SCHEME.fullmatch(text)
    if match and match[1] in schemes:
        try:
            factory = schemes[match[1]].load()
        except Exception as error:  # a driver's import can fail in any way
            raise InputError(
                f"{text}: its driver does not load ({error}); install it again"
            ) from None
        source: Source = factory(match[2], options)
        return source
    if match and match[1].lower() in STREAM_SCHEMES and match[2].startswith("//"):
        return Stream(text, options)
    try:
        path = Path(text).expanduser()
        is_number = re.fullmatch(r"\d{1,3}", text) and not path.exists()
        if is_number or re.fullmatch(r"/dev/(video\d+|v4l/.+)", text) or path.is_char_device():
            return UsbCamera(text, options)
        if not text or (match and not path.exists()):
            known = ", ".join(f"{scheme}:" for scheme in sorted(schemes))
            raise InputError(
                f"{without_password(text)!r} is no source that is installed; give a camera's "
                f"number, a stream's URL, a video, an image, a folder or pattern, or one of {known}"
            )
        if (path / INDEX_NAME).is_file():
            return RecordedStream(path, options)
        if path.suffix.lower() in VIDEO_SUFFIXES and path.is_file():
            return VideoFile(path, options)
    except (OSError, RuntimeError) as error:  # too long a name, a locked folder, an unknown ~user
        raise InputError(f"{text}: cannot be read: {getattr(error, 'strerror', error)}") from None
    return ImageFiles(text, options)


def quote_paths(text: str) -> str:
    """A comma-separated list, with quotes put round each existing path that has commas."""
    if '"' in text:
        return text
    pieces, entries = text.split(","), []
    while pieces:
        counts = range(min(len(pieces), MAX_COMMAS + 1), 1, -1)
        count = next((count for count in counts if _exists(",".join(pieces[:count]))), 1)
        entries.append(f'"{",".join(pieces[:count]).strip()}"' if count > 1 else pieces[0])
        del pieces[:count]
    return ",".join(entries)


def _exists(entry: str) -> bool:
    """Whether it is a path, a pattern with a match, or a path behind a scheme."""
    entry = entry.strip()
    match = _SCHEME.fullmatch(entry)
    try:
        path = Path(match[2] if match else entry).expanduser()
        return path.exists() or any(glob.iglob(str(path)))  # noqa: PTH207
    except (OSError, RuntimeError, ValueError):
        return False
