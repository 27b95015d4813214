"""`rgbd:FOLDER`: depth and colour files, paired as the common data sets store them."""

import re
from bisect import bisect
from functools import cache
from pathlib import Path
from typing import NamedTuple

from camera_capture.source import Device, Recording, SourceOptions
from vision_core import Image, InputError, load_camera, load_color, load_depth_mm
from vision_core.arrays import Array
from vision_core.camera_files import find_camera_file
from vision_core.clouds import pixel_colors
from vision_core.errors import naming
from vision_core.files import list_files, missing
from vision_core.image_files import DEPTH_SUFFIXES, IMAGE_SUFFIXES

_DEPTH_WORD = "depth"
_COLOR_WORDS = ("color", "colour", "rgb", "image")
_UNIX_TIME = re.compile(r"\d{9,10}\.\d+")


class Pair(NamedTuple):
    depth: Path
    color: Path | None


class RgbdRecording(Recording[Pair]):
    """Its camera is `NAME.yaml` for `NAME.depth.png`, or else the folder's own camera file."""

    def __init__(self, folder: str, options: SourceOptions) -> None:
        path = Path(folder).expanduser()
        pairs = find_pairs(path)
        self.device = Device("rgbd", guid=folder, model=f"recording of {len(pairs)} frames")
        super().__init__(pairs, options)
        self._folder_camera = find_camera_file(path)
        self._load_camera = cache(load_camera)

    def load(self, entry: Pair) -> tuple[Image, ...]:
        planes: list[Array] = [load_depth_mm(entry.depth, self.options.depth_scale)]
        if entry.color is not None:
            planes.append(load_color(entry.color))
            with naming(entry.color):
                pixel_colors(planes[1], planes[0].shape)
        camera_file = self._camera_file(entry.depth)
        camera = None if camera_file is None else self._load_camera(camera_file)
        with naming(camera_file):
            return tuple(Image(pixels, camera=camera) for pixels in planes)

    def _camera_file(self, depth: Path) -> Path | None:
        if not self.options.read_camera:
            return None
        own = depth.with_name(depth.stem.removesuffix(".depth") + ".yaml")
        return own if own.is_file() else self._folder_camera


def find_pairs(folder: Path) -> list[Pair]:
    """The frames of a recording in natural order. One with no colour at all is depth only."""
    if not folder.is_dir():
        raise missing(folder, "folder")
    if depths := _in_subfolder(folder, (_DEPTH_WORD,), DEPTH_SUFFIXES):
        colors = _in_subfolder(folder, _COLOR_WORDS, IMAGE_SUFFIXES)
    else:
        depths = _by_name(folder, (_DEPTH_WORD,), DEPTH_SUFFIXES)
        colors = _by_name(folder, _COLOR_WORDS, IMAGE_SUFFIXES)
        colors = [file for file in colors if _DEPTH_WORD not in file.stem.lower()]
    if not depths:
        raise InputError(
            f"{folder}: no depth images are there; an RGB-D recording has X.depth.png with "
            "X.color.jpg, or the folder depth/ with color/ or rgb/"
        )
    if not colors:
        return [Pair(depth, None) for depth in depths]
    return list(map(Pair, depths, _partners(depths, colors)))


def _in_subfolder(folder: Path, names: tuple[str, ...], suffixes: tuple[str, ...]) -> list[Path]:
    spellings = (spell(name) for name in names for spell in (str.lower, str.title, str.upper))
    subfolder = next((folder / name for name in spellings if (folder / name).is_dir()), None)
    return [] if subfolder is None else list_files(subfolder, suffixes)


def _by_name(folder: Path, words: tuple[str, ...], suffixes: tuple[str, ...]) -> list[Path]:
    files = list_files(folder, suffixes)
    return [file for file in files if any(word in file.stem.lower() for word in words)]


def _partners(depths: list[Path], colors: list[Path]) -> list[Path]:
    """The colour file of each depth file: by name, by time stamp (TUM), or else by place."""
    by_name = {_frame_name(color): color for color in colors}
    names = [_frame_name(depth) for depth in depths]
    if all(name in by_name for name in names):
        return [by_name[name] for name in names]
    if all(_UNIX_TIME.fullmatch(name) for name in [*names, *by_name]):
        stamps = sorted(by_name, key=float)
        return [by_name[_nearest(stamps, float(name))] for name in names]
    # Where some names agree, the others are missing files, and pairing by place would be wrong.
    if len(depths) == len(colors) and by_name.keys().isdisjoint(names):
        return colors
    lonely = next(depth for depth, name in zip(depths, names, strict=True) if name not in by_name)
    raise InputError(
        f"{lonely}: it has no colour image ({len(depths)} depth and {len(colors)} colour files "
        "are there); add the colour image, or move this one away"
    )


def _frame_name(file: Path) -> str:
    return re.sub("|".join((_DEPTH_WORD, *_COLOR_WORDS)), "", file.stem.lower()).strip("._- ")


def _nearest(stamps: list[str], moment: float) -> str:
    after = bisect(stamps, moment, key=float)
    return min(stamps[max(after - 1, 0) : after + 1], key=lambda stamp: abs(float(stamp) - moment))
