"""From the names that a user gives to each camera's views: listing, pairing and searching."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from calibration.board.boards import Board, View
from calibration.board.detection import count_corners, find_board, identify
from vision_core import InputError, load_image
from vision_core.image_files import find_images

MAX_PICTURES = 1000  # for each camera
SAMPLES = 3  # pictures that are asked what board they show
_SIDE = re.compile(r"left|right|左|右", re.IGNORECASE)

Pair = tuple[Path | None, Path | None]


def list_pictures(names: Iterable[Path]) -> list[Path]:
    """The files among `names`, and those in its folders and patterns, each once."""
    return list(dict.fromkeys(file for name in names for file in find_images(name)))


def split_sides(files: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """Left and right, if most files have a twin whose path differs in that word; else all, none."""
    twins: dict[str, dict[bool, Path]] = {}
    for file in files:
        words = _SIDE.findall(str(file))
        is_left = bool(words) and words[-1].lower() in ("left", "左")
        twins.setdefault(_SIDE.sub("*", str(file)), {})[is_left] = file
    pairs = sum(len(sides) == 2 for sides in twins.values())
    if 3 * pairs < len(files) or pairs < 2:
        return list(files), []
    sided = [sides for key, sides in twins.items() if "*" in key]
    return [s[True] for s in sided if True in s], [s[False] for s in sided if False in s]


def pair_up(left: Sequence[Path], right: Sequence[Path]) -> list[Pair]:
    """By the last number in their names, so that a missing file shifts nothing; else in order."""
    lefts, rights = (
        {tuple(map(int, re.findall(r"[0-9]+", file.stem)[-1:])): file for file in files}
        for files in (left, right)
    )
    is_numbered = len(lefts) == len(left) and len(rights) == len(right)
    if is_numbered and 2 * len(lefts.keys() & rights.keys()) > min(len(left), len(right)):
        return [(lefts.get(key), rights.get(key)) for key in sorted(lefts | rights)]
    if len(left) != len(right):
        raise InputError(
            f"{len(left)} left and {len(right)} right pictures do not pair up; "
            "end the names of each pair with the same number"
        )
    return list(zip(left, right, strict=True))


def recognize(files: Sequence[Path], board: Board) -> Board:
    """`board`, or the ChArUco board of that pattern if the pictures show one."""
    found = (identify(load_image(file), board) for file in _sample(files))
    return next(filter(None, found), board)


def find_views(
    files: Sequence[Path | None], board: Board, on_picture: Callable[[], object] = lambda: None
) -> list[View]:
    """A view for each file; an empty one for None. Only one picture is in memory at a time."""
    if len(files) > MAX_PICTURES:
        raise InputError(
            f"{len(files):,} pictures are past the limit of {MAX_PICTURES:,} for a camera; "
            "a few dozen different ones are enough"
        )
    views = []
    for file in files:
        views.append(find_board(load_image(file), board, str(file)) if file else View("", (0, 0)))
        on_picture()
    given = [file for file in files if file is not None]
    if 2 * sum(len(view.points) > 0 for view in views) <= len(given):
        _check_pattern(given, board, is_ever_found=any(len(view.points) for view in views))
    return views


def _check_pattern(files: Sequence[Path], board: Board, *, is_ever_found: bool) -> None:
    """A wrong pattern is found nowhere, or now and then as a part of the true one."""
    given = (max(board.columns, board.rows), min(board.columns, board.rows))
    counts = [] if board.markers else [count_corners(load_image(file)) for file in _sample(files)]
    seen = max(filter(None, counts), key=counts.count, default=None)
    if seen and given not in counts and (not is_ever_found or seen > given):
        file = _sample(files)[counts.index(seen)]
        raise InputError(
            f"{file}: the board has {seen[0]}x{seen[1]} inner corners, "
            f"not {board.columns}x{board.rows}; give --pattern {seen[0]}x{seen[1]}"
        )
    if not is_ever_found:
        raise InputError(
            f"no {board.columns}x{board.rows} board is found in {files[0]}"
            + (f" or the {len(files) - 1} other pictures" if len(files) > 1 else "")
            + "; check the pattern, and that the board is sharp and has a white border"
        )


def _sample(files: Sequence[Path]) -> Sequence[Path]:
    return files[:: max(len(files) // SAMPLES, 1)][:SAMPLES]
