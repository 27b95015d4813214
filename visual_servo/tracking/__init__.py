"""Following a coloured marker or a picked patch from image to image, to a fraction of a pixel."""

from visual_servo.tracking.features import FeatureSet
from visual_servo.tracking.marker import MarkerTracker
from visual_servo.tracking.patch import PatchTracker

__all__ = ["FeatureSet", "MarkerTracker", "PatchTracker"]
