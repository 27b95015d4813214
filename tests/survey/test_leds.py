"""LED detection on rendered blinks."""

import numpy as np
import pytest

from calibration.survey.leds import find_led, without_reflections
from camera_capture.sources import open_source
from vision_core import InputError
from vision_core.poses import level_pose
from vision_sim.town import hall
from vision_sim.town.render import Nuisances, TownCamera
from vision_sim.town.scene import FLOOR_Z

TOWN = hall()
CAMERA = TOWN.cameras["cam2"]


def film(**nuisances):
    return TownCamera(CAMERA, TOWN.site.segments, Nuisances(**nuisances), seed=0)


def blink(camera, led, blinks=3):
    camera.place_robots({"child": level_pose((*led[:2], 0), FLOOR_Z)})
    return [camera.render({"child": led} if frame % 2 else {}) for frame in range(2 * blinks + 1)]


def led_at(pixel, height):
    ray = CAMERA.pose[:3, :3] @ CAMERA.unproject(pixel)
    return CAMERA.pose[:3, 3] + ray * (FLOOR_Z + height - CAMERA.pose[2, 3]) / ray[2]


@pytest.mark.parametrize("smear", [1.0, 2.5])
def test_leds_are_found_to_a_fraction_of_a_pixel_among_all_nuisances(smear):
    camera, rng = film(flicker=0.3, reflection=0.6, smear=smear), np.random.default_rng(0)
    misses = []
    for pixel in rng.uniform((8, 8), (312, 170), (40, 2)):  # the reflection is in view too
        if spot := find_led(blink(camera, led_at(pixel, 0.2))):
            misses.append(np.hypot(*(pixel - spot[:2])))
    assert len(misses) >= 36  # a passer-by may be in the way
    assert max(misses) < 0.5
    assert np.median(misses) < 0.06


def test_flicker_passers_by_and_a_lamp_that_blinks_are_no_led():
    camera = film(flicker=0.3)
    frames = [camera.render() for _ in range(175)]  # the whole of a passage
    for frame in frames[::3]:
        frame[50:54, 60:64] = 255
    assert [find_led(frames[at : at + 7]) for at in range(0, 168, 7)] == [None] * 24


def test_lamps_that_flicker_in_step_with_the_led_do_not_hide_it():
    frames = blink(film(flicker=0, passers_by=False), led_at((100.3, 80.6), 0.5))
    bands = 1.25 + 0.2 * np.sin(np.arange(240) / 3)[:, None]
    frames[1::2] = [np.clip(frame * bands, 0, 255).astype(np.uint8) for frame in frames[1::2]]
    assert find_led([np.dstack([frame] * 3) for frame in frames])[:2] == pytest.approx(
        (100.3, 80.6), abs=0.15
    )


def test_a_reflection_whose_led_is_out_of_view_is_not_taken():
    above, inside = led_at((160, -12), 0.45), led_at((160, 10), 0.2)
    assert find_led(blink(film(passers_by=False), above)) is None  # it is drawn out
    mirror = film(smear=1.0, passers_by=False)
    spots = {"above": find_led(blink(mirror, above)), "inside": find_led(blink(mirror, inside))}
    assert spots["above"].v > 30
    assert list(without_reflections(spots)) == ["inside"]


def test_doubtful_spots_give_nothing():
    assert find_led(blink(film(passers_by=False), led_at((0.5, 100), 0.5))) is None  # cut off
    twins = film(reflection=1.0, smear=1.0, passers_by=False)
    assert find_led(blink(twins, led_at((100, 60), 0.2))) is None
    with pytest.raises(InputError, match="4 frames are no blinks"):
        find_led([twins.render()] * 4)


def test_the_towns_cameras_are_sources_that_know_no_calibration():
    (image,) = open_source("sim:town2").read()
    assert (image.size, image.camera) == ((320, 240), None)
    with pytest.raises(InputError, match="sim:town3"):
        open_source("sim:town4")
