"""Short names for array types. Shapes, frames and units are in the docstrings that use them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Floats = NDArray[np.floating[Any]]
Bytes = NDArray[np.uint8]
DepthMm = NDArray[np.uint16]
