from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import trimesh

from object_recognition.shapes import ShapeModel, load_shape_model, match_shape, sample_mesh
from object_recognition.shapes.model_files import load_model_points
from vision_core import Cloud, InputError, backproject, load_cloud, load_color, save_cloud
from vision_core.poses import make_pose
from vision_sim.tabletop import bracket_mesh
from vision_sim.tabletop.source import take_rgbd
from vision_sim.tabletop.trials import disturbed, pose_error
from vision_view.annotations import MODEL_COLORS


def depth_cloud(table):
    depth, _ = take_rgbd(table, np.random.default_rng(0))
    points = backproject(depth.camera, depth.pixels / 1000).points[::3]
    return points[np.linalg.norm(points[:, :2] - (0, 0.1), axis=1) < 0.36]


def assert_at(pose, truth, at=None):
    degrees, metres = pose_error(pose, truth, at)
    assert degrees < 1
    assert metres < 0.002


@pytest.fixture(scope="module")
def scene(table):
    return depth_cloud(table)


def test_the_real_carton_is_on_its_table_and_not_in_the_office(shared):
    carton, table, office = (
        load_cloud(shared / "data" / file).points
        for file in (
            "clouds/milk_color.pcd",
            "no-corner/milk_cartoon_all_small_clorox.pcd",
            "clouds/office1.pcd",
        )
    )
    points, truth = disturbed(carton, np.random.default_rng(0))
    model = ShapeModel(points)
    match = match_shape(model, table)
    assert_at(match.scene_from_model, truth, model.center)
    assert match.seen > 0.95
    assert match_shape(model, office) is None


def test_a_mesh_is_not_laid_on_other_blocks_even_with_a_hint(bracket, table):
    without = depth_cloud(replace(table, world_from_bracket=None))
    assert match_shape(bracket, without, hint=table.world_from_bracket) is None


def test_a_hint_that_is_a_little_off_leads_to_the_pose(bracket, table, scene):
    hint = make_pose(np.eye(3), (0.008, -0.006, 0)) @ table.world_from_bracket
    assert_at(match_shape(bracket, scene, hint).scene_from_model, table.world_from_bracket)


def test_a_scan_is_found_in_a_cloud_of_any_size_and_place(scene):
    """Here twenty times as large, and in map coordinates."""
    large = 20 * scene + (5e5, 4e6, 100)
    part = large[np.linalg.norm(scene - (0.14, 0, 0.06), axis=1) < 0.11]
    points, truth = disturbed(part, np.random.default_rng(0), 1500, noise_m=0.01)
    match = match_shape(ShapeModel(points), large)
    degrees, metres = pose_error(match.scene_from_model, truth, points.mean(axis=0))
    assert degrees < 1
    assert metres < 20 * 0.002


def test_an_empty_or_sparse_scene_holds_nothing(bracket):
    for count in (0, 5, 300):
        assert match_shape(bracket, np.random.default_rng(0).uniform(0, 3, (count, 3))) is None
    assert match_shape(bracket, np.ones((100, 3))) is None


def test_faults_are_named(bracket, scene):
    with pytest.raises(InputError, match="scene seems to be in millimetres"):
        match_shape(bracket, 1000 * scene)
    with pytest.raises(InputError, match="has 1 different points"):
        ShapeModel(np.ones((500, 3)))
    with pytest.raises(InputError, match="on one line"):
        ShapeModel(np.outer(np.arange(500), (1.0, 2, 3)))
    with pytest.raises(InputError, match="no unit 'yard'"):
        load_shape_model("any.ply", "yard")


def test_faces_are_sampled_by_their_area():
    vertices = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 3), (np.nan, 0, 0)])
    points = sample_mesh(vertices, np.array([(0, 1, 2), (0, 1, 3), (0, 1, 4)]))
    lying = points[points[:, 2] == 0]
    assert len(lying) / len(points) == pytest.approx(1 / 4, abs=0.001)
    np.testing.assert_allclose(lying.mean(axis=0), (1 / 3, 1 / 3, 0), atol=0.01)


SQUARE = "0 0 0\r\n2 0 0\r\n2 1 0\r\n0 1 0\r\n"
MESHES = {
    "quad.PLY": "ply\r\nformat ascii 1.0\r\ncomment 部品\r\nelement vertex 4\r\n"
    + "".join(f"property float {axis}\r\n" for axis in "xyz")
    + "element face 1\r\nproperty list uchar int vertex_indices\r\n"
    + f"end_header\r\n{SQUARE}4 0 1 2 3\r\n",
    "quad.obj": "# 部品\r\nmtllib gone.mtl\r\nusemtl steel\r\n"
    + "".join(f"v {line}\r\n" for line in SQUARE.splitlines())
    + "f 1 2 3 4\r\n",
    "quad.off": f"OFF\r\n4 1 0\r\n{SQUARE}4 0 1 2 3\r\n",
    "quad.stl": "solid 部品\r\n"
    + "".join(
        f"facet normal 0 0 1\r\nouter loop\r\nvertex 0 0 0\r\nvertex {a}\r\nvertex {b}\r\n"
        "endloop\r\nendfacet\r\n"
        for a, b in (("2 0 0", "2 1 0"), ("2 1 0", "0 1 0"))
    )
    + "endsolid\r\n",
}


@pytest.mark.parametrize("name", MESHES)
def test_meshes_are_read_as_people_save_them(tmp_path, name):
    file = tmp_path / name
    for encoding in ("utf-8-sig", "cp932"):
        file.write_bytes(MESHES[name].encode(encoding))
        points = load_model_points(file)
        assert len(points) > 1000
        np.testing.assert_allclose(points.mean(axis=0), (1, 0.5, 0), atol=0.02)
    file.write_bytes(MESHES[name].encode()[:-22])
    with pytest.raises(InputError, match=f"{name}: .*again"):
        load_model_points(file)


def test_the_command_finds_a_mesh_in_millimetres_once_told(command, table, scene):
    vertices, triangles = bracket_mesh()
    Path("part.stl").write_bytes(
        trimesh.Trimesh(1000 * vertices, triangles).export(file_type="stl")
    )
    save_cloud(Cloud(scene), "scene.pcd")
    with pytest.raises(InputError, match=r"part\.stl in scene\.pcd: .*model .* in millimetres"):
        command("match", "part.stl", "scene.pcd")

    options = "--unit", "mm", "-o", "drawn.png", "--json"
    result = command("match", "part.stl", "scene.pcd", *options)
    assert result["found"] is True
    assert_at(np.array(result["scene_from_model"]), table.world_from_bracket)
    assert 0.25 < result["seen"] < 0.5  # one side of a solid
    assert result["rms_mm"] < 1.5
    assert (load_color("drawn.png") == MODEL_COLORS[0]).all(axis=2).sum() > 2000

    save_cloud(Cloud(scene[:0]), "scene.pcd")
    assert command("match", "part.stl", "scene.pcd", *options) == dict.fromkeys(result) | {
        "found": False
    }
