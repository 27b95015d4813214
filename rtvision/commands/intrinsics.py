"""What `calibrate points` and `calibrate board` share: options, and how a lens is printed."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Annotated

import numpy as np
import typer

from calibration.points import Uncertainty
from calibration.points.fitting import TERMS, check_lens
from vision_core import Camera, InputError
from vision_core.files import naming

LensOption = Annotated[
    str | None,
    typer.Option(
        metavar="TERMS",
        help="The lens terms to fit, such as none or k1,k2. By default, those the data supports.",
    ),
]


def parse_size(text: str, option: str, example: str) -> tuple[int, int]:
    plain = unicodedata.normalize("NFKC", text).strip()
    if not (match := re.fullmatch(r"([1-9]\d{0,8}) ?[xX\u00d7*,] ?([1-9]\d{0,8})", plain)):
        raise InputError(f"{option} is {text!r}; give two whole numbers, such as {example}")
    return int(match[1]), int(match[2])


def parse_lens(text: str | None) -> str | None:
    lens = text and " ".join(re.findall(r"[kp]\d|[^\s,]+", text.lower()))
    with naming("--lens"):
        check_lens(lens)
    return lens


def describe_lens(camera: Camera, uncertainty: Uncertainty | None) -> list[str]:
    (fx, _, cx), (_, fy, cy), _ = camera.camera_matrix
    terms = zip(TERMS, camera.distortion_coefficients, strict=False)
    focal, centre = (
        (uncertainty.focal_px, uncertainty.principal_point_px) if uncertainty else (None, None)
    )
    return [
        f"Focal length     {with_doubts((fx, fy), focal, 1)} px",
        f"Principal point  {with_doubts((cx, cy), centre, 1)} px",
        "Lens             " + (", ".join(f"{n} {v:.4g}" for n, v in terms if v) or "no distortion"),
    ]


def with_doubts(values: Iterable[float], doubts: Iterable[float] | None, decimals: int) -> str:
    """In ASCII, which every console can print."""
    texts = [f"{value:.{decimals}f}" for value in values]
    if doubts is not None and any(doubts := list(doubts)):
        spreads = (np.format_float_positional(d, 2, fractional=False, trim="-") for d in doubts)
        texts = [f"{text} +/- {doubt}" for text, doubt in zip(texts, spreads, strict=True)]
    return ", ".join(texts)
