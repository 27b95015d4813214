"""What `calibrate points` and `calibrate board` share: options, and how a lens is printed."""

import re
from collections.abc import Iterable
from typing import Annotated

import numpy as np
import typer

from calibration.points import Uncertainty
from calibration.points.fitting import TERMS, check_lens
from vision_core import Camera
from vision_core.errors import naming

LensOption = Annotated[
    str | None,
    typer.Option(
        metavar="TERMS",
        help="The lens terms to fit, such as none or k1,k2. By default, those the data supports.",
    ),
]


def parse_lens(text: str | None) -> str | None:
    lens = text and " ".join(re.findall(r"[kp]\d|[^\s,]+", text.lower()))
    with naming("--lens"):
        check_lens(lens)
    return lens


def describe_lens(camera: Camera, uncertainty: Uncertainty | None) -> list[str]:
    (fx, _, cx), (_, fy, cy), _ = camera.camera_matrix
    terms = zip(TERMS, camera.distortion_coefficients, strict=False)
    focal, center = (
        (uncertainty.focal_px, uncertainty.principal_point_px) if uncertainty else (None, None)
    )
    return [
        f"Focal length     {with_doubts((fx, fy), focal, 1)} px",
        f"Principal point  {with_doubts((cx, cy), center, 1)} px",
        "Lens             " + (", ".join(f"{n} {v:.4g}" for n, v in terms if v) or "no distortion"),
    ]


def with_doubts(values: Iterable[float], doubts: Iterable[float] | None, decimals: int) -> str:
    """In ASCII, which every console can print."""
    texts = [f"{value:.{decimals}f}" for value in values]
    if doubts is not None and any(doubts := list(doubts)):
        spreads = (np.format_float_positional(d, 2, fractional=False, trim="-") for d in doubts)
        texts = [f"{text} +/- {doubt}" for text, doubt in zip(texts, spreads, strict=True)]
    return ", ".join(texts)
