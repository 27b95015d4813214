"""`stereo` on the aloe pair at several sizes and ranges, beside OpenCV's SGBM alone.

    python -m benchmarks.recognition_stereo

SGBM is told the true range, and has the settings of OpenCV's own sample.
"""

import time
from collections.abc import Iterator

import cv2
import numpy as np

from benchmarks.common import DATA
from object_recognition.stereo import match_pair
from vision_core import load_color
from vision_core.arrays import Bytes, Floats
from vision_sim.tabletop.trials import disparity_scores

REAL = DATA / "recognition"


def pairs() -> Iterator[tuple[str, Bytes, Bytes, Floats]]:
    left, right, truth = (load_color(REAL / f"aloe{end}") for end in ("L.jpg", "R.jpg", "GT.png"))
    truth = np.where(truth > 0, truth, np.nan).astype(np.float32)

    def shrunk(scale: float) -> tuple[Bytes, Bytes, Floats]:
        small = [
            cv2.resize(each, None, None, scale, scale, cv2.INTER_AREA) for each in (left, right)
        ]
        size = small[0].shape[1::-1]
        return *small, scale * cv2.resize(truth, size, interpolation=cv2.INTER_NEAREST_EXACT)

    yield "as published", left, right, truth
    yield "a third of the size", *shrunk(1 / 3)
    left, right, truth = shrunk(1 / 2)
    yield "half the size", left, right, truth
    yield "half, cropped", *(each[100:450, 150:550] for each in (left, right, truth))
    yield "half, 40 px more disparity", left[:, :-40], right[:, 40:], truth[:, :-40] + 40
    yield "half, 40 px less", left[:, 40:], right[:, :-40], truth[:, 40:] - 40
    yield "half, right one darker", left, (180 * (right / 255) ** 1.4).astype(np.uint8), truth
    yield "half, rows 2 px apart", left[2:], right[:-2], truth[2:]


def sgbm(left: Bytes, right: Bytes, truth: Floats) -> Floats:
    low = int(np.nanmin(truth)) - 1
    count = 16 * int((np.nanmax(truth) - low) / 16 + 1)
    matcher = cv2.StereoSGBM.create(low, count, 3, 8 * 27, 32 * 27, 1, 0, 10, 100, 32)
    disparity = matcher.compute(left, right) / 16
    return np.where(disparity >= low, disparity, np.nan)


def main() -> None:
    print(f"{'answered, off by over 2 px, CPU':32}{'stereo':26}SGBM")
    for name, left, right, truth in pairs():
        cells = []
        for match in (lambda left, right, _: match_pair(left, right).pixels, sgbm):
            started = time.process_time()
            answered, wrong = disparity_scores(match(left, right, truth), truth)
            cells.append(f"{answered:6.1%} {wrong:6.1%} {time.process_time() - started:5.2f} s")
        print(f"{name:30}", *cells, sep="  ")


if __name__ == "__main__":
    main()
