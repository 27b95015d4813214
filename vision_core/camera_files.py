"""Camera files: ours (OpenCV FileStorage YAML), and those that other tools write."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from vision_core.arrays import Floats
from vision_core.camera import Camera
from vision_core.documents import parse_document
from vision_core.errors import InputError, naming
from vision_core.files import PathLike, write_file
from vision_core.text_files import read_text

# The keys of a camera matrix and of its distortion, in lower case without underscores.
# What a group matches tells apart the cameras of one file.
_MATRIX_KEY = re.compile(r"cameramatrix(\w*)|(\w*)intrinsicparams|[mk](\d?)")
_LENS_KEY = r"(?:{0})?(?:d|dist(?:ortion)?(?:coeff?(?:icient)?s?|param(?:eter)?s)?)(?:{0})?"
_PCL_KEYS = ("focallengthx", "focallengthy", "principalpointx", "principalpointy")
_LENS_MODELS = ("plumb_bob", "rational_polynomial", "")


def load_camera(path: PathLike, name: str | None = None) -> Camera:
    """Read OpenCV YAML or XML, ROS camera_info, iai_kinect2, Open3D or PCL, or a bare 3x3.

    Of a file with several cameras, `name` picks one; so does a path written `FILE#NAME`.
    """
    if name is None and "#" in Path(path).name and not Path(path).exists():
        path, _, name = str(path).rpartition("#")
    text = read_text(path, lenient=True)
    with naming(path):
        bare = _bare_matrix(text)
        cameras = {"": Camera(bare)} if bare is not None else _cameras(parse_document(text))
        return _choose(cameras, name)


def save_camera(camera: Camera, path: PathLike) -> None:
    """Write a file that OpenCV opens too. A calibration already there is kept beside it."""
    lines = ["%YAML:1.0", "---"]
    for key, value in camera.to_dict().items():
        if isinstance(value, int):
            lines.append(f"{key}: {value}")
            continue
        matrix = np.atleast_2d(value)
        rows = ",\n           ".join(", ".join(map(repr, row)) for row in matrix.tolist())
        lines += [f"{key}: !!opencv-matrix", f"   rows: {matrix.shape[0]}"]
        lines += [f"   cols: {matrix.shape[1]}", "   dt: d", f"   data: [ {rows} ]"]
    write_file(path, "\n".join([*lines, ""]).encode(), keep_previous=True)


def find_camera_file(folder: Path) -> Path | None:
    """The file in which a data set states the one camera of a whole folder, if there is one."""
    stems = ("camera", "camera-intrinsics", "camera_intrinsic", "camera_info", "intrinsics")
    suffixes = (".yaml", ".yml", ".json", ".xml", ".txt")
    candidates = (folder / (stem + suffix) for stem in stems for suffix in suffixes)
    return next((file for file in candidates if file.is_file()), None)


def _bare_matrix(text: str) -> Floats | None:
    """The matrix in a file of nothing but numbers and a title, or None for any other file."""
    text = re.sub(r"#.*", "", text).lstrip()
    if re.match(r"[^\W\d][^\n\[{]*\n\s*[\[\"\d]+[.\d]", text):  # a title, then a number
        text = text.partition("\n")[2]
    if not re.fullmatch(r"[-+.\deE\s,;\[\]\"]+", text) or not re.search(r"\d", text):
        return None
    words = re.findall(r"[^\s,;\[\]\"]+", text)
    if len(words) != 9:  # then commas may be decimal commas, with semicolons or blanks between
        words = [word.replace(",", ".") for word in re.findall(r"[^\s;\[\]\"]+", text)]
    return _numbers(words, "the matrix", 9).reshape(3, 3)


def _cameras(document: Any) -> dict[str, Camera]:
    entries = _entries(document)
    model = str(entries.get("distortionmodel", "")).lower()
    if entries.get("fisheyemodel") == "1":
        model = "fisheye"
    if model not in _LENS_MODELS:
        raise InputError(f"the {model} lens model is not supported; calibrate with plumb_bob")

    found: dict[str, tuple[Floats, Floats]] = {}
    for key, value in entries.items():
        if match := _MATRIX_KEY.fullmatch(key):
            name = "".join(match.groups(""))
            found[name] = (
                _numbers(value, "the camera matrix", 9).reshape(3, 3),
                _lens(entries, name),
            )
        elif key == "intrinsicmatrix":  # Open3D lists it column by column
            matrix = _numbers(value, "intrinsic_matrix", 9).reshape(3, 3)
            found[""] = (matrix.T if matrix[2, :2].any() else matrix, _lens(entries, ""))
        elif set(_PCL_KEYS) <= (section := _entries(value)).keys():
            fx, fy, cx, cy = _numbers([section[part] for part in _PCL_KEYS], key, 4)
            found[key] = (np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]]), np.zeros(5))
    if not found:
        raise InputError(
            "it holds no intrinsics; a camera file needs a camera_matrix (see docs/files.md)"
        )
    size, pose = _size(entries), _pose(entries)
    return {name: Camera(matrix, lens, size, pose) for name, (matrix, lens) in found.items()}


def _lens(entries: dict[str, Any], name: str) -> Floats:
    """The distortion of the camera `name`. One under a key that is not known is never dropped."""
    own = [key for key in entries if re.fullmatch(_LENS_KEY.format(name), key)]
    if own:
        return _numbers(entries[max(own, key=lambda key: name in key)], "the distortion")
    for key, value in entries.items():
        if re.search("dist(?!ance)", key) and name in key and isinstance(value, list | dict):
            raise InputError(f"{key} is not a key that is known; name it distortion_coefficients")
    return np.zeros(5)


def _choose(cameras: dict[str, Camera], name: str | None) -> Camera:
    if name is None and len(set(cameras.values())) == 1:
        return next(iter(cameras.values()))
    if name is not None and name.lower() in cameras:
        return cameras[name.lower()]
    if list(cameras) == [""]:
        raise InputError(f"it holds one camera, which has no name; leave out #{name}")
    choices = " or ".join(f"#{choice}" for choice in cameras)
    raise InputError(f"it holds {len(cameras)} cameras; choose by adding {choices} to the path")


def _entries(node: Any) -> dict[str, Any]:
    """A mapping with its keys made alike: Camera_Matrix, cameraMatrix and camera_matrix agree."""
    if not isinstance(node, dict):
        return {}
    return {re.sub(r"[\W_]", "", key).lower(): value for key, value in node.items()}


def _size(entries: dict[str, Any]) -> tuple[int, int] | None:
    sides = [entries.get(f"image{side}", entries.get(side)) for side in ("width", "height")]
    if sides == [None, None]:
        return None
    width, height = _numbers(sides, "the image size", 2)
    if not (width.is_integer() and height.is_integer()):
        raise InputError(f"the image size {width:g}x{height:g} must be whole pixels")
    return int(width), int(height)


def _pose(entries: dict[str, Any]) -> Floats | None:
    if "worldfromcamera" not in entries:
        return None
    return _numbers(entries["worldfromcamera"], "world_from_camera", 16).reshape(4, 4)


def _numbers(node: Any, what: str, count: int | None = None) -> Floats:
    """The numbers of an OpenCV or ROS matrix, a nested list, or XML text, as a flat array."""
    if isinstance(node, dict):
        node = _entries(node).get("data")
    if isinstance(node, str):
        node = node.split()
    if not isinstance(node, list):
        raise InputError(f"{what} must be a list of numbers")
    numbers = []
    for word in (word for row in node for word in (row if isinstance(row, list) else [row])):
        try:
            numbers.append(float(word))
        except (TypeError, ValueError):
            raise InputError(f"{what} has {word!r:.40} where a number belongs") from None
    if count is not None and len(numbers) != count:
        raise InputError(f"{what} must have {count} numbers, not {len(numbers)}")
    return np.array(numbers)
