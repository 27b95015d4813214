"""How the readers' time and memory grow with ten times the usual input.

    OMP_NUM_THREADS=1 python -m benchmarks.files

Memory is the peak that Python and numpy allocate.
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from calibration.points.table import load_points
from vision_core import Cloud, load_cloud, load_depth_m, save_cloud
from vision_core.arrays import Floats

RANDOM = np.random.default_rng(0)


def write_table(file: Path, count: int, mark: str = ".") -> None:
    np.savetxt(file, RANDOM.uniform(0, 500, (count, 5)), "%.4f", ";", header="X;Y;Z;u;v")
    file.write_text(file.read_text().replace(".", mark))


def write_cloud(file: Path, count: int, encoding: str = "binary") -> None:
    points = RANDOM.uniform(-3, 3, (count, 3)).astype(np.float32)
    save_cloud(Cloud(points, RANDOM.integers(0, 256, (count, 3), np.uint8)), file, encoding)


def write_depth(file: Path, count: int) -> None:
    cv2.imwrite(str(file), RANDOM.integers(500, 4000, (count // 512, 512), np.uint16))


# The usual number of rows, points or pixels; the writer; the reader.
KINDS = {
    "table.csv": (2000, write_table, load_points),
    "decimal-commas.csv": (2000, partial(write_table, mark=","), load_points),
    "binary.pcd": (200_000, write_cloud, load_cloud),
    "binary.ply": (200_000, write_cloud, load_cloud),
    "ascii.pcd": (5000, partial(write_cloud, encoding="ascii"), load_cloud),
    "ascii.ply": (5000, partial(write_cloud, encoding="ascii"), load_cloud),
    "depth.png": (512 * 424, write_depth, load_depth_m),
}


def cost(file: Path, read: Callable[[Path], object]) -> Floats:
    """CPU seconds, the least of three, and peak bytes."""
    times = []
    for _ in range(3):
        began = time.process_time()
        read(file)
        times.append(time.process_time() - began)
    tracemalloc.start()
    read(file)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([min(times), peak])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, (usual, write, read) in KINDS.items():
            file, costs = Path(folder, name), []
            for count in (usual, 10 * usual):
                write(file, count)
                costs.append(cost(file, read))
            slower, larger = costs[1] / costs[0]
            print(
                f"{name:20} {10 * usual:9,}: {costs[1][0] * 1000:6.0f} ms, {slower:4.1f} times; "
                f"{costs[1][1] / 1e6:5.1f} MB, {larger:4.1f} times"
            )


if __name__ == "__main__":
    main()
