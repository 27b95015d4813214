"""Places between pixels, as OpenCV's drawing functions take them."""

import numpy as np
from numpy.typing import ArrayLike

from vision_core.arrays import Array

SHIFT = 4  # their `shift`: they draw at sixteenths of a pixel
FAR_PX = 1e5


def subpixels(pixels: ArrayLike) -> Array:
    """int32 for `shift=SHIFT`. What is beyond FAR_PX is drawn there, and NaN at 0."""
    near = np.nan_to_num(np.asarray(pixels, dtype=float)).clip(-FAR_PX, FAR_PX)
    fixed: Array = np.rint(near * 2**SHIFT).astype(np.int32)
    return fixed
