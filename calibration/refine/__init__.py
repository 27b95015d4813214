"""Makes overlapping depth cameras agree, on whatever stands on the field.

result = refine_cameras(load_capture("capture"))
"""

from calibration.refine.cameras import Refinement, refine_cameras

__all__ = ["Refinement", "refine_cameras"]
