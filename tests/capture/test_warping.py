import numpy as np
import pytest

from camera_capture.warping import resized, undistorted
from vision_core import Camera, Image, backproject
from vision_core.poses import look_at

CAMERA = Camera(
    np.array([[150.0, 2, 82], [0, 155, 58], [0, 0, 1]]),
    np.array([-0.25, 0.08, 0.004, -0.003, 0]),
    (160, 120),
    look_at((0, -2, 1), (0, 0, 0)),
)


def slopes(camera):
    """A picture whose red and green tell each pixel's ray."""
    return 128 + 150 * camera.pixel_rays() * (1, 1, 0)


@pytest.mark.parametrize(
    "warp",
    [undistorted, lambda image: resized(image, (80, 40)), lambda image: resized(image, (320, 240))],
)
def test_the_new_camera_describes_the_new_image(warp):
    color = warp(Image(np.rint(slopes(CAMERA)).astype(np.uint8), 5.0, CAMERA))
    errors = (color.pixels - slopes(color.camera))[4:-4, 4:-4]
    assert np.abs(errors).max() < 1.2
    assert np.abs(errors.mean(axis=(0, 1))).max() < 0.15  # half a pixel's shift would be 0.5
    assert color.captured_time == 5.0
    assert color.camera.distortion_coefficients.any() == (warp is not undistorted)

    step = np.where(CAMERA.pixel_rays()[..., 0] < 0.3, 1000, 3000).astype(np.uint16)
    depth = warp(Image(step, camera=CAMERA))
    assert set(np.unique(depth.pixels)) <= {0, 1000, 3000}
    before, after = (
        backproject(each.camera, (each.pixels == 3000) * 3.0).points[:, 0].min()
        for each in (Image(step, camera=CAMERA), depth)
    )
    assert after == pytest.approx(before, abs=0.03)
