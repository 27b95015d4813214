from dataclasses import replace

import numpy as np
import pytest

from calibration.locating import floor_positions, floor_resolution, triangulate
from tests.harness.commands import command, command_json, invoke
from tests.points.support import BARREL, SIZE
from vision_core import Camera, InputError, save_camera
from vision_core.poses import look_at

MATRIX = [[600, 0, 320], [0, 600, 240], [0, 0, 1]]
STANDS = np.array([(4, 0, 2.5), (0, 5, 2.5), (-9, -1, 2), (1, -4, 3)])


def cameras_around(center=(0, 0, 0)):
    return [Camera(MATRIX, BARREL, SIZE, look_at(stand + center, center)) for stand in STANDS]


CAMERAS = cameras_around()
POINTS = np.random.default_rng(0).uniform((-0.8, -0.8, 0), (0.8, 0.8, 1), (300, 3))


def sightings(points, cameras=CAMERAS):
    return np.stack([camera.project(points) for camera in cameras], axis=-2)


def test_a_pixel_goes_back_to_its_place_on_the_floor():
    on_table = POINTS * (1, 1, 0) + (0, 0, 0.7)
    found = floor_positions(CAMERAS[0], CAMERAS[0].project(on_table), height=0.7)
    np.testing.assert_allclose(found, on_table, atol=1e-8)
    assert np.isnan(floor_positions(CAMERAS[2], (320, 5))).all()  # above the horizon
    # At the centre a pixel is distance / f across, and lies stretched by 1 / sin(elevation).
    assert floor_resolution(CAMERAS[0], (320, 240)) == pytest.approx(22.25 / 2.5 / 600, rel=1e-3)


@pytest.mark.parametrize("center", [(0, 0, 0), (500_000, 3_900_000, 0)])
def test_triangulation_is_exact_with_cameras_missing(center):
    cameras, points = cameras_around(center), POINTS + center
    pixels = sightings(points, cameras)
    pixels[::2, 0] = pixels[::3, 1] = np.nan
    np.testing.assert_allclose(triangulate(cameras, pixels).points, points, atol=1e-6, rtol=0)


def test_the_stated_spread_is_the_true_scatter():
    pixels = np.random.default_rng(0).normal(sightings(np.zeros((500, 3)), CAMERAS[::2]), 1)
    found = triangulate(CAMERAS[::2], pixels)
    worst = np.sqrt(np.linalg.eigvalsh(np.cov(found.points.T))[-1])
    assert np.median(found.m_per_px) == pytest.approx(worst, rel=0.1)


def test_a_wrong_camera_is_outvoted():
    pixels = sightings(POINTS)
    pixels[:100, 1] += (30, -40)
    found = triangulate(CAMERAS, pixels)
    np.testing.assert_allclose(found.points, POINTS, atol=1e-6)
    assert (~found.used).sum(axis=0).tolist() == [0, 100, 0, 0]


def test_rays_that_do_not_meet_give_no_point():
    first, second = CAMERAS[:2]
    beside = replace(first, world_from_camera=look_at((4, 1, 2.5), (0, 1, 0)))
    for cameras, pixels in [
        ((first, second), [(320, 240), (320, 100)]),  # they pass each other
        ((first, beside), [(320, 240), (320, 240)]),  # parallel
        ((first, beside), [(200, 240), (440, 240)]),  # they meet behind
        ((first, first), [(320, 240), (330, 240)]),  # no baseline
        ((first, second), [(320, 240), (np.nan, np.nan)]),
    ]:
        assert np.isnan(triangulate(cameras, pixels).points).all()


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, camera in zip(("a", "b", "c", "東"), CAMERAS, strict=True):
        save_camera(camera, f"cameras/{name}.yaml")
    save_camera(replace(CAMERAS[0], world_from_camera=None), "loose.yaml")
    (tmp_path / "t.csv").write_text("point,camera,u,v\np,a,320,240\np,d,320,240\n")
    return tmp_path


def test_the_commands(files):
    point = (0.3, -0.2, 0.0)
    words = [f"{u},{v}" for u, v in sightings(point)]
    result = command_json("floor", "cameras/a.yaml", words[0], "320,240")
    np.testing.assert_allclose(result["positions"], [point, (0, 0, 0)], atol=1e-6)
    (files / "pixels.csv").write_text(f"{words[1]}\n{words[1]}")
    assert (
        command("floor", "cameras/b.yaml", "--table", "pixels.csv").count("x 0.3000  y -0.2") == 2
    )

    result = command_json("triangulate", "cameras/a.yaml", words[0], "cameras/b.yaml", words[1])
    np.testing.assert_allclose(result["points"][0]["position"], point, atol=1e-6)
    rows = [f"ball,{name},{word}" for name, word in zip("abc東", [*words[:3], "9,9"], strict=True)]
    (files / "seen.csv").write_bytes("\n".join([*rows, "cup,a,1,2"]).encode("cp932"))
    ball, cup = command_json("triangulate", "cameras", "--table", "seen.csv")["points"]
    np.testing.assert_allclose(ball["position"], point, atol=1e-6)
    assert (ball["left_out"], cup["position"]) == (["東"], None)
    assert "cup  not located: only one" in command("triangulate", "cameras", "--table", "seen.csv")


def test_a_guess_about_a_table_is_shown(files):
    (files / "pixels.csv").write_text("across,down\n320,240\n")
    result = invoke("floor", "cameras/a.yaml", "--table", "pixels.csv")
    assert "pixels.csv: row 1 has no names that are known" in result.stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("floor loose.yaml 1,2", "loose.yaml: the camera has no pose"),
        ("floor cameras/a.yaml", "give pixels"),
        ("floor cameras/a.yaml 1;2", "a pixel is '1;2': give 2 numbers"),
        ("floor cameras/a.yaml 240,620", "outside the 640x480 image"),
        ("floor cameras/c.yaml 320,5", "never meets z = 0"),
        ("triangulate cameras/a.yaml 1,2", "two or more"),
        ("triangulate cameras/a.yaml 320,240 cameras/b.yaml 320,100", "do not meet"),
        ("triangulate cameras --table t.csv", "t.csv: row 3: d has no camera file"),
    ],
)
def test_what_cannot_be_located_is_named(files, line, message):
    with pytest.raises(InputError, match=message):
        command(*line.split())
