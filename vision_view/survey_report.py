"""What a survey leaves behind: a camera file each, a report to read and one to parse, and a map."""

import base64
import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from html import escape
from pathlib import Path
from typing import Any

from calibration.survey.comparison import Comparison
from calibration.survey.readings import place_of
from calibration.survey.result import SurveyedCamera, SurveyResult
from vision_core import save_camera
from vision_core.files import WINDOWS_DEVICE, write_file

REPORT_HTML, REPORT_JSON, MAP_FILE = "report.html", "report.json", "map.png"
MAX_LISTED = 500  # rejected readings in the page; the JSON has all
RESIDUAL_SHARE = 0.03  # of the image's width: how long a residual of the camera's RMS is drawn
_STYLE = """
body { font: 15px system-ui, sans-serif; max-width: 1100px; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse } th, td { padding: 3px 12px; border-bottom: 1px solid #ddd }
th { text-align: inherit; vertical-align: bottom } img { max-width: 100% } li { color: #b3261e }
.numbers :is(td, th):not(:first-child) { text-align: right }
figure { display: inline-block; margin: 0 12px 12px 0 } svg { width: 320px; background: #f4f6f8 }
"""


def summary(result: SurveyResult, comparison: Comparison | None = None) -> dict[str, Any]:
    """The contents of report.json."""
    entries = result.to_dict()
    if comparison:
        entries["moved"] = comparison.moved
        entries["changes"] = {name: asdict(change) for name, change in comparison.changes.items()}
        entries["notes"] = result.notes + comparison.notes
    return entries


def camera_table(result: SurveyResult, comparison: Comparison | None) -> list[list[str]]:
    """The headings, and then a row for each camera."""
    rows = [["camera", "x m", "y m", "z m", "focal px", "visits", "LEDs", "RMS px"]]
    rows[0] += ["error mm", "95 % mm"] * bool(result.residuals) + ["moved mm"] * bool(comparison)
    for name, each in result.cameras.items():
        row = [name, *(f"{value:.3f}" for value in each.camera.pose[:3, 3])]
        row += [f"{each.camera.camera_matrix[0, 0]:.1f}", str(each.visits), str(len(each.pixels))]
        row += [f"{each.rms_px:.2f}"]
        if each.uncertainty:
            row += [f"{each.uncertainty.expected_mm:.1f}", f"{each.uncertainty.bound_mm:.1f}"]
        if comparison:
            change = comparison.changes.get(name)
            row += ["new" if not change else f"{change.error_mm:.0f}" if change.moved else "no"]
        rows.append(row)
    return rows


def save_result(
    result: SurveyResult, folder: Path, comparison: Comparison | None = None
) -> dict[str, Any]:
    """Returns the summary, in which each camera has its `file`."""
    from vision_view.figures import encode_figure
    from vision_view.survey_map import draw_map

    entries = summary(result, comparison)
    for name, file_name in camera_file_names(result.cameras).items():
        save_camera(result.cameras[name].camera, folder / file_name)
        entries["cameras"][name]["file"] = file_name
    write_file(folder / REPORT_JSON, json.dumps(entries, indent=1, allow_nan=False).encode())
    figure = draw_map(result, comparison.moved if comparison else ())
    write_file(folder / MAP_FILE, encode_figure(figure, "png"))
    write_file(
        folder / REPORT_HTML, _page(result, comparison, encode_figure(figure, "svg")).encode()
    )
    return entries


def camera_file_names(names: Iterable[str]) -> dict[str, str]:
    """`NAME.yaml`, made fit for any file system, and distinct even on one that ignores case."""
    files: dict[str, str] = {}
    for name in names:
        stem = re.sub(r'[\x00-\x1f<>:"/\\|?*#,]|^\.', "_", name)[:60]
        stem = "_" * bool(WINDOWS_DEVICE.fullmatch(stem)) + stem
        while f"{stem}.yaml".casefold() in map(str.casefold, files.values()):
            stem += "_"
        files[name] = f"{stem}.yaml"
    return files


def _page(result: SurveyResult, comparison: Comparison | None, map_svg: bytes) -> str:
    warnings = result.warnings + (comparison.notes if comparison else [])
    if comparison:
        warnings += [
            f"{name} has moved by about {change.shift_mm:.0f} mm and {change.turn_deg:.2f} degrees"
            for name, change in comparison.changes.items()
            if change.moved
        ]
    parts = [
        f'<!doctype html><meta charset="utf-8"><title>Survey</title><style>{_STYLE}</style>',
        f"<h1>Survey of {len(result.cameras) + len(result.failed)} cameras</h1>",
        f"<p>{len(result.stations)} stations and {len(result.stops)} stops, by the {result.method} "
        f"method. It begins at {escape(next(iter(result.stations)))}.</p>",
        f"<ul>{''.join(f'<li>{escape(each)}</li>' for each in warnings)}</ul>",
        f'<img alt="The map" src="data:image/svg+xml;base64,{base64.b64encode(map_svg).decode()}">',
        "<h2>Cameras</h2>",
        _table(camera_table(result, comparison), "numbers"),
    ]
    if result.residuals:
        parts += [
            "<p>A camera's error is the mean distance from the points in its view to its rays. "
            "The table gives what is expected of it, and what it stays within 19 times in 20.</p>",
            "<h2>The instrument's residuals</h2>",
            "<p>RMS {:.2f} mm in distance, {:.1f}&Prime; in angle and {:.0f}&Prime; in tilt. "
            "They should not exceed the stated accuracies.</p>".format(*result.residuals),
        ]
    rejected = [[place_of(reading), str(reading), why] for reading, why in result.rejected]
    parts += [
        f"<h2>Rejected readings: {len(rejected)}</h2>",
        _table([["where", "what", "why"], *rejected[:MAX_LISTED]]) if rejected else "",
        f"<p>The rest are in {REPORT_JSON}.</p>" * (len(rejected) > MAX_LISTED),
        "<h2>The cameras' residuals</h2>",
        "<p>They should fill each image, and show no pattern.</p>",
        *(_residual_figure(name, each) for name, each in result.cameras.items()),
    ]
    return "\n".join(parts)


def _table(rows: Sequence[Sequence[str]], kind: str = "") -> str:
    lines = (
        "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
        for tag, row in zip(["th"] + ["td"] * len(rows), rows, strict=False)
    )
    return f'<table class="{kind}">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'


def _residual_figure(name: str, surveyed: SurveyedCamera) -> str:
    width, height = surveyed.camera.size or (1, 1)
    scale = float(f"{RESIDUAL_SHARE * width / max(surveyed.rms_px, 0.01):.1g}")
    pairs = zip(surveyed.pixels, scale * surveyed.residuals_px, strict=True)
    lines = "".join(f"M{u:.1f} {v:.1f}l{du:.1f} {dv:.1f}" for (u, v), (du, dv) in pairs)
    dots = "".join(f"M{u:.1f} {v:.1f}h0" for u, v in surveyed.pixels)
    return (
        f'<figure><svg viewBox="0 0 {width} {height}" stroke="#0a6fd6" stroke-linecap="round">'
        f'<path d="{lines}" stroke-width="{width / 320:g}"/>'
        f'<path d="{dots}" stroke-width="{width / 80:g}"/></svg>'
        f"<figcaption>{escape(name)}, magnified {scale:g} times</figcaption></figure>"
    )
