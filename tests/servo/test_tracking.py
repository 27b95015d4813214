"""The trackers against known sub-pixel positions."""

import cv2
import numpy as np
import pytest

from vision_core import InputError, load_color
from vision_sim.arm.cell import HOME, Cell
from vision_sim.arm.kinematics import UR5
from vision_sim.arm.rendering import render
from visual_servo.tracking import FeatureSet, MarkerTracker, PatchTracker

RED, GREEN = (255, 0, 0), (30, 200, 60)


def texture(seed=0):
    noise = np.random.default_rng(seed).uniform(0, 255, (240, 320)).astype(np.float32)
    return np.clip((cv2.GaussianBlur(noise, (0, 0), 2) - 128) * 5 + 128, 0, 255).astype(np.uint8)


def spots(*discs, radius=7):
    """Discs of (x, y, colour) on grey texture, drawn eight times as large and then shrunk."""
    large = cv2.resize(texture()[:120, :160] // 2 + 60, None, fx=8, fy=8)
    large = cv2.cvtColor(large, cv2.COLOR_GRAY2RGB)
    for x, y, color in discs:
        center = (round((8 * x + 3.5) * 16), round((8 * y + 3.5) * 16))
        cv2.circle(large, center, radius * 8 * 16, color, -1, cv2.LINE_AA, 4)
    return cv2.resize(large, (160, 120), interpolation=cv2.INTER_AREA)


def test_the_rendered_marker_is_found_to_a_tenth_of_a_pixel():
    camera, tracker, random = Cell().rig.left, MarkerTracker(RED), np.random.default_rng(0)
    errors = []
    for q in HOME + np.outer(np.linspace(0, 1, 20), [0.9, -0.3, -0.2, 0.1, 0.4, 0]):
        found = tracker.locate(render(camera, q, random))
        errors.append(np.linalg.norm(found - camera.project(UR5.marker_position(q))))
    assert np.mean(errors) < 0.1
    assert max(errors) < 0.25


def test_a_marker_on_texture_survives_jpeg():
    tracker = MarkerTracker(GREEN)
    for x, y in np.linspace((40, 30), (47.3, 35.1), 6):
        packed = cv2.imencode(".jpg", spots((x, y, (40, 170, 70))), [cv2.IMWRITE_JPEG_QUALITY, 85])
        found = tracker.locate(cv2.imdecode(packed[1], cv2.IMREAD_COLOR))
        np.testing.assert_allclose(found, (x, y), atol=0.35)


def test_a_marker_says_why_it_is_lost_and_is_found_again():
    tracker, whole = MarkerTracker(RED), spots((50, 50, RED))
    covered = whole.copy()
    covered[:, 50:] = 128
    story = [
        (spots((50, 50, RED), (120, 80, RED)), "2 things have its colour"),
        (whole, ""),
        (spots((50, 50, RED), (75, 50, RED)), ""),  # a twin that comes later does no harm
        (spots((50, 50, RED), (60, 50, RED)), "run together"),
        (covered, "partly hidden"),
        (spots(), "nothing of its colour"),
        (spots((2, 50, RED)), "edge of the image"),
        (whole, ""),
    ]
    for pixels, trouble in story:
        found = tracker.locate(pixels)
        assert trouble in tracker.trouble
        np.testing.assert_allclose(found, np.nan if trouble else 50, atol=0.1)


def test_a_marker_that_vanishes_is_not_swapped_for_its_twin():
    tracker = MarkerTracker(RED)
    tracker.locate(spots((50, 50, RED)))
    tracker.locate(spots((50, 50, RED), (85, 50, RED)))
    assert np.isnan(tracker.locate(spots((85, 50, RED)))).all()


def follow_patch(first, point):
    """The errors while the image turns, zooms, slides, dims and gets noisy."""
    tracker, random, errors = PatchTracker(first, point), np.random.default_rng(0), []
    for step in range(1, 21):
        warp = cv2.getRotationMatrix2D(point, 3 * step, 1 + 0.015 * step)
        warp[:, 2] += (2.37 * step, -1.21 * step)
        moved = cv2.warpAffine(first, warp, first.shape[1::-1], flags=cv2.INTER_CUBIC)
        moved = moved * (1 - 0.015 * step) + random.normal(8, 2, moved.shape)
        found = tracker.locate(moved.clip(0, 255).astype(np.uint8))
        errors.append(np.linalg.norm(found - warp @ (*point, 1)))
    return tracker, errors


def test_a_patch_is_followed_without_drift_and_lost_when_covered():
    tracker, errors = follow_patch(texture(), (120.5, 130.25))
    assert np.max(errors) < 0.15
    for other in (texture(1), np.zeros((240, 320), np.uint8)):
        assert np.isnan(tracker.locate(other)).all()
        assert "looks like it" in tracker.trouble


def test_a_patch_of_a_photograph(shared):
    photo = load_color(sorted((shared / "data").rglob("*.color.jpg"))[0])
    gray = cv2.cvtColor(photo, cv2.COLOR_RGB2GRAY)[100:-100, 100:-100]
    corner = cv2.goodFeaturesToTrack(gray, 1, 0.1, 10, blockSize=15)[0, 0] + 100
    assert np.max(follow_patch(photo, tuple(corner.tolist()))[1]) < 0.3


def test_features_are_laid_out_marker_by_marker():
    features = FeatureSet([RED, GREEN])
    images = [spots((20, 30, RED), (90, 40, GREEN)), spots((60, 70, RED))]
    np.testing.assert_allclose(
        features.locate(images), [20, 30, 60, 70, 90, 40, np.nan, np.nan], atol=0.1
    )
    assert features.trouble == "marker 2 is lost in image 2: nothing of its colour is in view"
    features.pick([100, 80, 30, 40])
    np.testing.assert_allclose(features.locate(images), [100, 80, 30, 40], atol=0.05)
    assert features.trouble == ""


@pytest.mark.parametrize(
    ("points", "trouble"),
    [
        ([3, 50], "not wholly in the image"),
        ([np.nan, 50], "not wholly in the image"),
        ([50, 50], "flat or a plain edge"),
        ([50, 50, 50], "3 numbers are picked"),
    ],
)
def test_a_bad_pick_gives_no_features(points, trouble):
    edge, features = np.zeros((100, 100), np.uint8), FeatureSet([RED])
    edge[50:] = 200
    features.pick(points)
    assert np.isnan(features.locate([edge])).all()
    assert trouble in features.trouble


def test_what_cannot_be_tracked_is_refused():
    with pytest.raises(InputError, match="ffffff is too grey"):
        FeatureSet([(255, 255, 255)])
    with pytest.raises(InputError, match="needs colour images"):
        FeatureSet([RED]).locate([texture()])
