from pathlib import Path
from typing import Annotated, Any

import typer

from calibration import board as boards
from calibration.board import Board, BoardCalibration, CameraResult, pictures
from calibration.board.stereo import SIDES
from rtvision.commands.intrinsics import LensOption, describe_lens, parse_lens
from rtvision.commands.options import JsonFlag, output_option, parsed, plot_option
from rtvision.commands.output import progress_bar, report, warn, written
from vision_core import InputError, save_camera
from vision_core.parsing import parse_size


def calibrate_board(
    images: Annotated[
        list[Path],
        typer.Argument(metavar="IMAGE", help="Pictures of the board: files, folders or patterns."),
    ],
    pattern: Annotated[
        str,
        typer.Option(metavar="9x6", help="A chessboard's inner corners, or ChArUco's squares."),
    ],
    square: Annotated[float, typer.Option(metavar="M", help="The side of a square, in metres.")],
    right: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="IMAGES", help="A pair's right pictures: a folder or a quoted pattern."
        ),
    ] = None,
    lens: LensOption = None,
    plot: Annotated[Path | None, plot_option("Draw the coverage and each view's error.")] = None,
    output: Annotated[
        Path | None,
        output_option(
            "FILE", "Write the camera file; for a pair, FILE with -left and -right in its name."
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find a camera's intrinsics, or a stereo pair's, from pictures of a chessboard or ChArUco.

    Pictures whose names differ only in "left" and "right" are taken as a stereo pair's.

    Example: rtvision calibrate board left*.jpg --pattern 9x6 --square 0.025 -o left.yaml
    """
    board = Board(*parsed("--pattern", pattern, lambda text: parse_size(text, "9x6")), square)
    result, board = _calibrate(images, right or [], board, parse_lens(lens))

    is_pair = len(result.cameras) == 2
    entries = {**_entries(result.cameras[0]), "board": _describe_board(board)}
    lines = [f"Board: {entries['board']}"]
    files = []
    for side, camera in zip(SIDES, result.cameras, strict=False):
        lines += ["", *([f"{side.capitalize()} camera"] if is_pair else []), *_describe(camera)]
        if output is not None:
            file = output.with_name(f"{output.stem}-{side}{output.suffix}") if is_pair else output
            save_camera(camera.camera, file)
            files.append(file)
    if is_pair:
        entries["cameras"] = dict(zip(SIDES, map(_entries, result.cameras), strict=True))
        entries["baseline_m"] = result.baseline_m
        lines += [
            "",
            f"Pair: RMS {result.rms_px:.3f} px, baseline {result.baseline_m * 1000:.2f} mm",
        ]
    if plot is not None:
        from vision_view.board_plot import plot_board_calibration

        plot_board_calibration(result, plot)
    lines += written(*files, plot)
    warn(result.warnings)
    entries |= {"rms_px": result.rms_px, "warnings": result.warnings}
    report(entries, lines, as_json=as_json)


def _calibrate(
    images: list[Path], others: list[Path], board: Board, lens: str | None
) -> tuple[BoardCalibration, Board]:
    left, right = pictures.list_pictures(images), pictures.list_pictures(others)
    if not right:
        left, right = pictures.split_sides(left)
    elif both := set(left) & set(right):
        raise InputError(f"{min(both)} is given for both cameras; quote the pattern after --right")
    sides = list(zip(*pictures.pair_up(left, right), strict=True)) if right else [tuple(left)]
    board = pictures.recognize(left, board)
    with progress_bar() as progress:
        task = progress.add_task("Finding the board", total=sum(map(len, sides)))
        views = [pictures.find_views(side, board, lambda: progress.advance(task)) for side in sides]
    if right:
        return boards.calibrate_pair(*views, turns=board.turns, lens=lens), board
    return boards.calibrate_board(views[0], lens=lens), board


def _describe_board(board: Board) -> str:
    if board.markers is None:
        return f"chessboard of {board.columns}x{board.rows} inner corners"
    squares = f"{board.columns + 1}x{board.rows + 1} squares"
    return f"ChArUco of {squares}, dictionary {board.markers.dictionary}"


def _entries(result: CameraResult) -> dict[str, Any]:
    views = [
        {
            "image": view.name,
            "corners": len(view.pixels),
            "rms_px": view.rms_px,
            "remark": view.remark,
        }
        for view in result.views
        if view.name
    ]
    return {
        **result.camera.to_dict(),
        "rms_px": result.rms_px,
        "lens": result.lens,
        "uncertainty": result.uncertainty.to_dict(),
        "coverage": result.coverage,
        "views": views,
    }


def _describe(result: CameraResult) -> list[str]:
    views = [view for view in result.views if view.name]
    lines = []
    for view in views:
        error = "" if view.rms_px is None else f"{view.rms_px:.3f} px"
        lines.append(f"  {error:>9}  {view.name}  {view.remark}".rstrip())
    used = sum(view.is_used for view in views)
    return [
        *lines,
        f"RMS {result.rms_px:.3f} px over {used} of {len(views)} pictures, "
        f"which cover {result.coverage:.0%} of the image",
        *describe_lens(result.camera, result.uncertainty),
    ]
