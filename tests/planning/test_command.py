import json
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from tests.harness.system import ROOT, run
from tests.planning.worlds import marked, world
from vision_core import InputError
from vision_view.plan_plot import plot_plan
from visual_servo.planning import load_scene, plan, save_scene


def test_it_prints_the_path_and_draws_it_in_both_images(tmp_path):
    truth = world(start=(0, 0, -0.35), goal=(0, 0.02, 0.35))
    save_scene(marked(truth), tmp_path / "場面.yaml")
    result = run("rtvision", "plan", "場面.yaml", "-o", "経路.png", "--json", cwd=tmp_path)

    assert result.returncode == 0, result.stderr
    printed = json.loads(result.stdout)
    assert not truth.judge(np.array(printed["path"])).collides
    assert printed["times_s"][-1] == printed["duration_s"] > 1
    assert printed["hidden"][-1] == [True, True]
    red, _, blue = np.array(Image.open(tmp_path / "経路.png").convert("RGB"), int).T
    assert all(half.sum() > 100 for half in np.array_split(blue - red > 150, 2))


def test_a_refusal_is_one_line_and_writes_nothing(tmp_path):
    save_scene(marked(world(goal=(0, 0, 0))), tmp_path / "scene.yaml")
    result = run("rtvision", "plan", "scene.yaml", "-o", "path.png", "--json", cwd=tmp_path)

    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("rtvision: scene.yaml: the goal is inside an obstacle")
    assert result.stderr.count("\n") == 1
    assert not (tmp_path / "path.png").exists()


@pytest.mark.filterwarnings("error")
def test_names_stay_text_in_the_plot(tmp_path):
    scene = load_scene(ROOT / "examples" / "plan_box.yaml")
    path = plan(scene)
    names = dict(zip(scene.vertices, [r"$\oops$", "<b>", "左上", *"defg"], strict=True))
    scene = replace(
        scene,
        vertices={names[name]: match for name, match in scene.vertices.items()},
        faces=[[names[name] for name in face] for face in scene.faces],
    )
    plot_plan(scene, path, tmp_path / "path.svg")

    drawing = (tmp_path / "path.svg").read_text(encoding="utf-8")
    assert all(label in drawing for label in (r">$\oops$<", ">&lt;b&gt;<", ">#3<"))
    with pytest.raises(InputError, match=r"use one of \.png"):
        plot_plan(scene, path, tmp_path / "scene.yaml")
