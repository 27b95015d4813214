"""Small inputs that tests make for themselves."""

from pathlib import Path

import cv2
import numpy as np

from vision_core import Camera, save_camera

SMALL_CAMERA = Camera(np.array([[60.0, 0, 32], [0, 62, 24], [0, 0, 1]]), size=(64, 48))


def write_image(path: Path, pixels: np.ndarray) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    bgr = pixels[..., ::-1] if pixels.ndim == 3 else pixels
    path.write_bytes(cv2.imencode(path.suffix, bgr)[1].tobytes())
    return path


def depth_of(number: int) -> np.ndarray:
    """A wall whose distance tells the frame: 1000 + number millimetres."""
    return np.full((48, 64), 1000 + number, np.uint16)


def color_of(number: int) -> np.ndarray:
    return np.random.default_rng(number).integers(0, 256, (48, 64, 3), np.uint8)


def write_recording(folder: Path, frames: int = 12, camera: Camera | None = SMALL_CAMERA) -> Path:
    for number in range(frames):
        write_image(folder / f"frame{number}.depth.png", depth_of(number))
        write_image(folder / f"frame{number}.color.png", color_of(number))
    if camera is not None:
        save_camera(camera, folder / "camera.yaml")
    return folder
