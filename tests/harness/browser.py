"""Looking at a page in the `tab` fixture."""

import io

import numpy as np
import PIL.Image

# The browser draws in software, which would take all the time there is.
SELDOM_DRAWN = "window.requestAnimationFrame = f => setTimeout(() => f(performance.now()), 1000)"
SCENE = {"x": 0, "y": 130, "width": 600, "height": 430}  # left of the panel, below any notice


def pixels_of(tab, color):
    """How many of the scene's pixels have the hue of a vivid `color`."""
    scene = PIL.Image.open(io.BytesIO(tab.screenshot(clip=SCENE))).convert("HSV")
    hue, saturation, value = np.moveaxis(np.asarray(scene).astype(int), -1, 0)
    wanted = PIL.Image.new("RGB", (1, 1), tuple(color)).convert("HSV").getpixel((0, 0))[0]
    return int(
        ((np.abs((hue - wanted + 128) % 256 - 128) < 8) & (saturation > 150) & (value > 100)).sum()
    )
