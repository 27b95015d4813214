"""What all of rtvision shares: the camera model, frames, clouds, poses, errors and files.

Units are metres, radians and seconds unless a name says otherwise. Colour is RGB.
"""

from vision_core.bounds import Bounds
from vision_core.camera import Camera
from vision_core.camera_files import load_camera, save_camera
from vision_core.cloud_files import load_cloud, save_cloud
from vision_core.clouds import Cloud, backproject
from vision_core.errors import InputError, MiddlewareError, NetworkError, VisionError
from vision_core.field import FIELD_BOUNDS
from vision_core.frames import Frame, Image
from vision_core.image_files import load_color, load_depth_m, load_depth_mm, load_image, save_image

__all__ = [
    "FIELD_BOUNDS",
    "Bounds",
    "Camera",
    "Cloud",
    "Frame",
    "Image",
    "InputError",
    "MiddlewareError",
    "NetworkError",
    "VisionError",
    "backproject",
    "load_camera",
    "load_cloud",
    "load_color",
    "load_depth_m",
    "load_depth_mm",
    "load_image",
    "save_camera",
    "save_cloud",
    "save_image",
]
