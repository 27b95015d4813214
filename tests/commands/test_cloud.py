import json
from dataclasses import replace

import numpy as np
import pypcd4
import pytest

from tests.harness.recordings import SMALL_CAMERA, color_of, write_recording
from tests.harness.system import run
from vision_core import load_cloud, save_camera
from vision_core.poses import make_pose


@pytest.mark.parametrize(("number", "suffix"), [(0, ".pcd"), (1, ".ply")])
def test_it_agrees_with_pcl(shared, tmp_path, number, suffix):
    folder, output = shared / "data" / "depth-to-cloud-pcl", tmp_path / f"cloud{suffix}"
    arguments = [
        f"{number}_depth.png",
        "--color",
        f"{number}_rgb.png",
        "--camera",
        "intrinsics.xml",
    ]
    result = run("rtvision", "cloud", *arguments, "-o", output, "--json", cwd=folder)

    pcl = pypcd4.PointCloud.from_path(folder / f"{number}_cloud.pcd").pc_data
    pcl = pcl[np.isfinite(pcl["z"])]
    points, ours = np.column_stack([pcl[axis] for axis in "xyz"]), load_cloud(output)
    assert np.linalg.norm(ours.points - points, axis=1).max() < 0.01e-3
    np.testing.assert_array_equal(ours.colors, (pcl["rgba"][:, None] >> np.array([16, 8, 0])) & 255)
    assert json.loads(result.stdout) == {
        "points": len(pcl),
        "centroid": pytest.approx(points.mean(axis=0, dtype=float), abs=1e-6),
    }


@pytest.fixture
def cloud(tmp_path):
    write_recording(tmp_path, 1)
    save_camera(replace(SMALL_CAMERA, size=(640, 480)), tmp_path / "vga.yaml")
    save_camera(
        replace(SMALL_CAMERA, world_from_camera=make_pose(np.eye(3), (0, 0, 5))),
        tmp_path / "posed.yaml",
    )
    return lambda line: run("rtvision", "cloud", *line.split(), cwd=tmp_path)


def test_it_moves_to_the_world_and_crops_only_if_asked(cloud, tmp_path):
    cloud(
        "frame0.depth.png --color frame0.color.png --camera camera.yaml "
        "--depth-scale 500 -o local.ply"
    )
    whole = json.loads(cloud("local.ply --camera posed.yaml --json").stdout)
    assert (whole["points"], whole["centroid"][2]) == (64 * 48, 7)
    assert cloud("local.ply --bounds=-9,-0.01,-9,9,0,9 -o left.pcd").stdout.startswith(
        "1,536 points of 3,072"
    )
    np.testing.assert_array_equal(
        load_cloud(tmp_path / "left.pcd").colors, color_of(0)[:, :32].reshape(-1, 3)
    )
    assert json.loads(cloud("local.ply --bounds=0,1,0,1,0,1 --json").stdout) == {
        "points": 0,
        "centroid": None,
    }


def test_it_writes_the_encoding_that_is_asked_for(cloud, tmp_path):
    for encoding in ("binary", "ascii", "binary_compressed"):
        cloud(f"frame0.depth.png --camera camera.yaml --encoding {encoding} -o out.pcd")
        assert f"DATA {encoding}\n".encode() in (tmp_path / "out.pcd").read_bytes()
        np.testing.assert_allclose(load_cloud(tmp_path / "out.pcd").points[:, 2], 1)


def test_a_name_that_the_terminal_cannot_show_is_escaped(tmp_path):
    write_recording(tmp_path, 1)
    arguments = "frame0.depth.png", "--camera", "camera.yaml", "-o", "雲.pcd"
    result = run("rtvision", "cloud", *arguments, cwd=tmp_path, env={"PYTHONIOENCODING": "cp1252"})
    assert (result.returncode, result.stdout.split()[-1]) == (0, r"\u96f2.pcd")
    assert len(load_cloud(tmp_path / "雲.pcd")) == 64 * 48


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("[red]absent.png --camera camera.yaml", "[red]absent.png: no such file"),
        ("frame0.depth.png", "add --camera camera.yaml"),
        ("frame0.color.png --camera camera.yaml", "frame0.color.png: this is a colour image"),
        ("frame0.depth.png --camera vga.yaml", "vga.yaml with frame0.depth.png: the camera is for"),
        ("frame0.depth.png --camera frame0.color.png", "frame0.color.png: this is not text"),
        ("frame0.depth.png --camera camera.yaml --bounds=1,2", "--bounds is '1,2': give 6 numbers"),
        ("frame0.depth.png --camera camera.yaml --depth-scale 0", "the depth scale is 0"),
        ("frame0.depth.png --camera camera.yaml -o camera.yaml", "use one of .pcd .ply"),
        ("frame0.depth.png --camera camera.yaml -o vga.yaml/out.pcd", "cannot be written"),
    ],
)
def test_bad_input_gives_one_line_and_status_1(cloud, line, message):
    result = cloud(f"{line} --json")
    assert (result.returncode, result.stdout, len(result.stderr.splitlines())) == (1, "", 1)
    assert message in result.stderr
