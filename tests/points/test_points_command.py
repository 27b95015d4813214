import json

import numpy as np
import pytest

from calibration.points.table import load_points
from tests.harness.commands import command, command_json
from tests.harness.system import run
from tests.points.support import miss_m, random_camera
from vision_core import InputError, load_camera
from vision_sim.boards import scatter_points

RANDOM = np.random.default_rng(0)
CAMERA = random_camera(RANDOM)
ROWS = np.hstack(scatter_points(CAMERA, 40, RANDOM, noise_px=0.1))
POINTS = ("calibrate", "points")


def write(folder, rows=ROWS, header="X,Y,Z,u,v"):
    np.savetxt(
        file := folder / "points.csv",
        rows,
        delimiter=",",
        header=header,
        comments="",
        encoding="utf-8",
    )
    return file


def position(result):
    return np.array(result["world_from_camera"])[:3, 3]


def test_from_a_table_to_a_camera_file(tmp_path):
    rows = ROWS.copy()
    rows[4, 3] += 20
    table, output = write(tmp_path, rows), tmp_path / "camera.yaml"
    done = run("rtvision", *POINTS, table, "--size", "640x480", "-o", output, "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, done.stderr) == (0, "")
    assert load_camera(output).to_dict().items() <= result.items()
    assert miss_m(load_camera(output), CAMERA) < 0.005
    assert result["outliers"] == [{"row": 6, "error_px": pytest.approx(20, abs=0.5)}]
    assert "row 6, 20." in command(*POINTS, table, "--camera", output)


@pytest.mark.parametrize(
    ("axis", "factors", "shifts"),
    [("x", (-1, 1, 1, 1, 1), 0), ("v", (1, 1, 1, 1, -1), (0, 0, 0, 0, 479))],
)
def test_flip_mends_a_left_handed_table(tmp_path, axis, factors, shifts):
    arguments = (*POINTS, write(tmp_path, ROWS * factors + shifts), "--size", "640x480")
    with pytest.raises(InputError, match=r"points\.csv: the points are left-handed"):
        command(*arguments)
    result = command_json(*arguments, "--flip", axis)
    np.testing.assert_allclose(position(result), CAMERA.pose[:3, 3], atol=0.005)


def test_millimetres(tmp_path):
    def calibrate(header, *options):
        table = write(tmp_path, ROWS * (1000, 1000, 1000, 1, 1), header)
        return command_json(*POINTS, table, "--size", "640x480", *options)

    assert "--unit mm" in calibrate("X,Y,Z,u,v")["warnings"][0]
    with pytest.raises(InputError, match="millimetres given as metres"):
        calibrate("x_m,y_m,z_m,u,v")
    for stated in (["X,Y,Z (mm),u,v"], ["x_mm,y_mm,z_mm,u,v"], ["x_m,y_m,z_m,u,v", "--unit", "mm"]):
        np.testing.assert_allclose(position(calibrate(*stated)), CAMERA.pose[:3, 3], atol=0.005)


@pytest.mark.parametrize(
    ("header", "order"),
    [
        ("x,y,X,Y,Z", [3, 4, 0, 1, 2]),
        ("Xw,Yw,Zw,Xf,Yf", range(5)),
        ("row,col,z,y,x", [4, 3, 2, 1, 0]),
        ("画像x,画像y,X座標,Y座標,Z座標", [3, 4, 0, 1, 2]),
        ("x,y,z,x_px,y_px", range(5)),
        ("a,b,c,d,e", range(5)),
    ],
)
def test_the_names_that_people_give_the_columns(tmp_path, header, order):
    table = load_points(write(tmp_path, ROWS[:, order], header))
    np.testing.assert_array_equal(np.hstack([table.world, table.pixels]), ROWS)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "add --size"),
        (["--size", "640"], "--size is '640'"),
        (["--size", "320x240"], "outside the 320x240 image"),
        (["--size", "640x480", "--flip", "w"], "--flip: there is no axis"),
        (["--size", "640x480", "--lens", "k7"], "--lens: there is no lens"),
        (["--size", "640x480", "--unit", "yard"], "no unit 'yard'"),
        (["--size", "640x480", "--columns", "1,2,3"], "give 5 numbers"),
        (["--size", "640x480", "--columns", "1,2,3,4,4"], "five different columns"),
        (["--size", "640x480", "--columns", "1,2,3,6,7"], "it has 5 columns"),
    ],
)
def test_bad_options(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        command(*POINTS, write(tmp_path), *options)


@pytest.mark.parametrize(
    ("file", "options", "reference_px", "center"),
    [
        ("heikkila-cube/data3d.txt", "--size 768x576", 0.0732, (-232.0, 12.1, -237.9)),
        ("willson-synthetic/ncc_cd.dat", "--size 576x384", 0.0894, (138.1, -926.3, -1768.4)),
        ("stereo-cube-b/points.csv", "--size 3000x3000 --flip x", 0.5632, (-178.4, -54.5, 173.1)),
        (
            "stereo-cube-b/points.csv",
            "--size 3000x3000 --flip x --columns 1,2,3,6,7",
            0.5530,
            (-161.7, -55.4, 186.7),
        ),
    ],
)
def test_public_tables(shared, file, options, reference_px, center):
    result = command_json(*POINTS, shared / "data" / f"calib3d-{file}", *options.split())
    assert result["rms_px"] < 1.05 * reference_px
    assert result["outliers"] == []
    np.testing.assert_allclose(position(result), center, atol=0.5)


def test_willson_s_plane_needs_the_intrinsics_from_his_other_table(shared, tmp_path):
    folder, camera = shared / "data" / "calib3d-willson-synthetic", tmp_path / "camera.yaml"
    with pytest.raises(InputError, match="coplanar"):
        command(*POINTS, folder / "cc_cd.dat", "--size", "576x384")
    command(*POINTS, folder / "ncc_cd.dat", "--size", "576x384", "-o", camera)
    rows = np.loadtxt(folder / "ncc_cd.dat")
    result = command_json(*POINTS, write(tmp_path, rows[rows[:, 2] == 0]), "--camera", camera)
    np.testing.assert_allclose(position(result), load_camera(camera).pose[:3, 3], atol=5)
