import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from calibration.survey import methods
from calibration.survey.comparison import Comparison, compare
from calibration.survey.folder import SIGHTINGS, flipped, load_survey
from calibration.survey.readings import Accuracy, place_of
from calibration.survey.result import SurveyResult
from rtvision.commands.options import JsonFlag, choice_option, output_option, parsed
from rtvision.commands.output import progress_bar, report, warn, written
from vision_core import Camera, InputError, load_camera
from vision_core.arrays import Floats
from vision_core.errors import naming
from vision_core.files import find_file, missing
from vision_core.parsing import parse_numbers
from vision_core.poses import level_pose
from vision_view import survey_report

MAX_LISTED = 10
LATER_STAGES = 2  # what `calibrate_survey` announces after the cameras, if all goes well
_STATED = Accuracy()


def _sigma(text: str) -> Any:
    return typer.Option(metavar="SIGMA", help=f"The standard deviation {text}.")


def calibrate_survey(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="FOLDER", help="With sightings.csv, markers.csv, pixels.csv and cameras.csv."
        ),
    ],
    method: Annotated[
        str,
        choice_option("method", methods.METHODS, "chained, or yokoya, is the paper's."),
    ] = "joint",
    output: Annotated[
        Path | None,
        output_option("DIR", "Write camera files, report and map."),
    ] = None,
    earlier: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="An earlier survey, or its camera files. Name what has moved since."
        ),
    ] = None,
    origin: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y,Z,HEADING",
            help="Where the first station is in your frame, in metres and degrees from x to y.",
        ),
    ] = None,
    intrinsics: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="NAME.yaml for each camera whose lens is known already."),
    ] = None,
    flip: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WHAT",
            help="Reverse the azimuth, the markers' x, y or z, or the pixels' u or v.",
        ),
    ] = None,
    distance_mm: Annotated[float, _sigma("of a distance")] = _STATED.distance_mm,
    distance_ppm: Annotated[float, _sigma("that grows with a distance")] = _STATED.distance_ppm,
    angle_arcsec: Annotated[float, _sigma("of either angle")] = _STATED.angle_arcsec,
    tilt_arcsec: Annotated[float, _sigma("of a station's tilt")] = _STATED.tilt_arcsec,
    prism_mm: Annotated[float, _sigma("of a prism's place on its robot")] = _STATED.prism_mm,
    pixel_px: Annotated[float | None, _sigma("of a detection; by default, estimated")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Calibrate every camera of a robots' survey into one world frame.

    Example: rtvision calibrate survey town/ -o cameras/ --earlier last-year/
    """
    accuracy = Accuracy(distance_mm, distance_ppm, angle_arcsec, tilt_arcsec, prism_mm, pixel_px)

    map_from_world = parsed("--origin", origin or "0,0,0,0", _parse_origin)

    def solve(path: Path) -> SurveyResult:
        survey = load_survey(path)
        for what in flip or ():
            with naming("--flip"):
                survey = flipped(survey, what)
        lenses = {} if intrinsics is None else _camera_files(intrinsics, survey.sizes)
        with naming(path), progress_bar() as bar:
            task = bar.add_task("checking", total=len(survey.sizes) + LATER_STAGES + 1)
            return methods.calibrate_survey(
                survey,
                method,
                accuracy=accuracy,
                intrinsics=lenses,
                advance=lambda stage: bar.update(task, description=stage, advance=1),
            )

    result = solve(folder)
    comparison = None if earlier is None else _compare(result, earlier, solve)
    result = result.placed(map_from_world)
    lines = _describe(result, comparison)
    if output is None:
        entries = survey_report.summary(result, comparison)
    else:
        entries = survey_report.save_result(result, output, comparison)
        lines += written(output)
        lines.append(f"See {output / survey_report.REPORT_HTML}")
    warn(result.warnings + (comparison.notes if comparison else []))
    report(entries, lines, as_json=as_json)


def _parse_origin(text: str) -> Floats:
    x, y, z, heading_deg = parse_numbers(text, "120.5,-33.2,0.9,90")
    return level_pose((x, y, math.radians(heading_deg)), z)


def _compare(
    result: SurveyResult, earlier: Path, solve: Callable[[Path], SurveyResult]
) -> Comparison:
    is_survey = earlier.is_dir() and find_file(earlier, SIGHTINGS)
    before = solve(earlier) if is_survey else _camera_files(earlier, result.cameras)
    with naming(f"--earlier {earlier}"):
        return compare(result, before)


def _camera_files(folder: Path, names: Mapping[str, object]) -> dict[str, Camera]:
    if not folder.is_dir():
        raise missing(folder, "folder")
    files = {name: folder / file for name, file in survey_report.camera_file_names(names).items()}
    if not (cameras := {name: load_camera(file) for name, file in files.items() if file.exists()}):
        example = next((file.name for file in files.values()), "NAME.yaml")
        raise InputError(f"{folder}: it has no file for any of the cameras, such as {example}")
    return cameras


def _describe(result: SurveyResult, comparison: Comparison | None) -> list[str]:
    rows = survey_report.camera_table(result, comparison)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
        for name, *cells in rows
    ]
    for reading, reason in result.rejected[:MAX_LISTED]:
        lines.append(f"Rejected {place_of(reading)}, {reading}: {reason}")
    if len(result.rejected) > MAX_LISTED:
        lines.append(f"{len(result.rejected) - MAX_LISTED} more are rejected; --json lists all")
    if comparison:
        lines.append(f"Moved since the earlier survey: {', '.join(comparison.moved) or 'none'}")
    return lines
