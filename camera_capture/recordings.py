"""Any stream of frames as a folder, and that folder as a source.

Pixels are lossless PNG. A camera's images and calibration are named as in a Capture folder, and
INDEX_NAME has a line of JSON for each frame, which is written last.
"""

import json
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from camera_capture.source import Device, Recording, SourceOptions
from vision_core import (
    Camera,
    Frame,
    Image,
    InputError,
    load_camera,
    load_image,
    save_camera,
    save_image,
)
from vision_core.captures import CAMERA_SUFFIX, COLOR_SUFFIX, DEPTH_SUFFIX
from vision_core.errors import naming
from vision_core.files import list_files, read_bytes, write_file
from vision_core.image_files import IMAGE_SUFFIXES
from vision_core.limits import MAX_TEXT_BYTES

INDEX_NAME = "frames.jsonl"
MAX_WAITING_BYTES = 512 * 2**20
WRITERS = 4


class Recorder:
    """Adds frames to a new folder, or to a recording. Threads write them, in `add`'s order.

    `frames` and `files` are what is complete. `first` is the number of the first that it adds.
    """

    def __init__(self, folder: Path) -> None:
        self.folder, self._index = folder, folder / INDEX_NAME
        self.frames = 0
        self.files: list[Path] = []
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder}: this is a file; name a folder for the recording")
        present = list_files(folder, (*IMAGE_SUFFIXES, CAMERA_SUFFIX)) if folder.is_dir() else []
        if self._index.is_file():
            self._drop_torn_line()
        elif any(file.suffix != CAMERA_SUFFIX for file in present):
            raise InputError(f"{folder}: it has images and is no recording; name a new folder")
        numbers = (file.name.partition("-")[0] for file in present)
        self._next = 1 + max((int(number) for number in numbers if number.isdecimal()), default=-1)
        self.first = self._next
        self._pool = ThreadPoolExecutor(WRITERS)
        self._waiting: deque[tuple[Future[dict[str, Any]], int]] = deque()

    @property
    def is_behind(self) -> bool:
        """Whether so much waits for the disk that `add` would wait too."""
        self._commit(wait=False)
        return sum(size for _, size in self._waiting) > MAX_WAITING_BYTES

    def add(self, frame: Frame) -> None:
        while self.is_behind:
            self._waiting[0][0].result()
        if not self._index.exists():
            write_file(self._index, b"")
        size = sum(image.pixels.nbytes for image in frame.images)
        self._waiting.append((self._pool.submit(self._save, frame, self._next), size))
        self._next += 1

    def close(self) -> None:
        with self._pool:
            self._commit(wait=True)

    def _drop_torn_line(self) -> None:
        index = read_bytes(self._index)
        if index and not index.endswith(b"\n"):
            whole, _, last = index.rpartition(b"\n")
            lines = [whole] * bool(whole) + [last] * _is_json(last)
            write_file(self._index, b"".join(line + b"\n" for line in lines))

    def _commit(self, *, wait: bool) -> None:
        while self._waiting and (wait or self._waiting[0][0].done()):
            line = self._waiting.popleft()[0].result()
            try:
                with self._index.open("a", encoding="utf-8") as index:
                    index.write(json.dumps(line) + "\n")
            except OSError as error:
                raise InputError(f"{self._index}: cannot be written: {error.strerror}") from None
            self.frames += 1
            self.files += (self.folder / image["file"] for image in line["images"])

    def _save(self, frame: Frame, number: int) -> dict[str, Any]:
        entries = []
        for place, view in enumerate(_views(frame)):
            stem = f"{number:06}-{place}"
            camera = None
            if view[0].camera is not None:
                camera = stem + CAMERA_SUFFIX
                save_camera(view[0].camera, self.folder / camera)
            for image in view:
                file = stem + (DEPTH_SUFFIX if image.is_depth else COLOR_SUFFIX)
                save_image(image.pixels, self.folder / file)
                entries.append({"file": file, "camera": camera, "time": image.captured_time})
        return {"camera_set_id": frame.camera_set_id, "images": entries}


def _views(frame: Frame) -> Iterator[tuple[Image, ...]]:
    """The images camera by camera: depth with the colour registered to it, or one alone."""
    images = deque(frame.images)
    while images:
        first = images.popleft()
        is_pair = (
            first.is_depth
            and images
            and not images[0].is_depth
            and (images[0].size, images[0].camera) == (first.size, first.camera)
        )
        yield (first, images.popleft()) if is_pair else (first,)


def _is_json(line: bytes) -> bool:
    with suppress(ValueError, RecursionError):
        json.loads(line)
        return True
    return False


class _Entry(NamedTuple):
    file: Path
    camera: Path | None


class RecordedStream(Recording[list[_Entry]]):
    """Plays what a Recorder wrote, exactly as it was received."""

    def __init__(self, folder: Path, options: SourceOptions) -> None:
        index = folder / INDEX_NAME
        *lines, last = read_bytes(index).split(b"\n")
        lines += [last] * _is_json(last)  # else the recorder was killed while it wrote this one
        frames = []
        for number, line in enumerate(lines, start=1):
            if line.strip():
                with naming(f"{index}: line {number}"):
                    frames.append(_parse_line(line, folder))
        if not frames:
            raise InputError(f"{index}: it lists no frame; record again")
        self.device = Device("recording", str(folder), model=f"recording of {len(frames)} frames")
        super().__init__(frames, options)
        self._cameras: dict[bytes, Camera] = {}

    def load(self, entry: list[_Entry]) -> tuple[Image, ...]:
        images = []
        for file, camera_file in entry:
            pixels, camera = load_image(file), self._camera(camera_file)
            with naming(camera_file):
                images.append(Image(pixels, camera=camera))
        return tuple(images)

    def _camera(self, file: Path | None) -> Camera | None:
        """Every frame has a file of its own, but few differ."""
        if file is None or not self.options.read_camera:
            return None
        if (content := read_bytes(file, MAX_TEXT_BYTES)) not in self._cameras:
            self._cameras[content] = load_camera(file)
        return self._cameras[content]


def _parse_line(line: bytes, folder: Path) -> list[_Entry]:
    with suppress(ValueError, KeyError, TypeError, AttributeError, RecursionError):
        entries = [
            _Entry(
                folder / image["file"], folder / image["camera"] if image.get("camera") else None
            )
            for image in json.loads(line)["images"]
        ]
        if entries:
            return entries
    raise InputError("it is damaged; remove that line to play the rest")
