import codecs
import json
from dataclasses import asdict, replace

import pytest

from vision_core import InputError
from visual_servo.planning import Scene, load_scene, parse_scene, save_scene

TEXT = """\
# 机の上の板
image_size: [640, 480]
margin_px: 12
start: [10, 20, 30, 40]
goal: [50.5, 60, 70, 80]
vertices:
  左上: [1, 2, 3, 4]
  表: [5, 6, 7, 8]
  07: [9, 10, 11, 12]
faces:
  - [左上, 表, 07]
"""
SCENE = Scene(
    image_size=(640, 480),
    margin_px=12,
    start=(10, 20, 30, 40),
    goal=(50.5, 60, 70, 80),
    vertices={"左上": (1, 2, 3, 4), "表": (5, 6, 7, 8), "07": (9, 10, 11, 12)},
    faces=[["左上", "表", "07"]],
)
SAVED = {
    "UTF-8": TEXT.encode(),
    "BOM": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 BE": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "Shift-JIS, CRLF": TEXT.replace("\n", "\r\n").encode("cp932"),
    "tabs": TEXT.replace("  ", "\t").encode(),
    "full-width blanks": TEXT.replace(", ", ",\u3000").encode(),
    "a closed ring": TEXT.replace("07]", "07, 左上]").encode(),
    "other keys": (TEXT + "note: from Monday\nmatches:\n").encode(),
    "JSON": json.dumps(asdict(SCENE)).encode(),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, saved):
    file = tmp_path / "場面 1.yaml"
    file.write_bytes(SAVED[saved])
    assert load_scene(file) == SCENE


def test_a_saved_scene_reads_back(tmp_path):
    names = ["no", "a: b", "#1", "[x]", "null", "1.0", "角"]
    vertices = dict.fromkeys(names, (0.1, 1e-7, 3, 4))
    scene = replace(SCENE, vertices=vertices, faces=[names], matches=[(1, 2, 3, 4.25)])
    save_scene(scene, tmp_path / "scene.yaml")
    assert load_scene(tmp_path / "scene.yaml") == scene


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TEXT, "", "this is not a scene"),
        ("goal:", "# goal:", "goal is missing"),
        ("margin_px", "margin", "margin is not a key of a scene; write margin_px"),
        ("margin_px: 12", "margin_px: -1", "margin_px is -1"),
        ("margin_px: 12", "margin_px: wide", "margin_px must be one number, not wide"),
        ("[640, 480]", "640x480", "image_size must be two whole numbers"),
        ("[640, 480]", "[0, 480]", "image_size: .* is empty"),
        ("[10, 20, 30, 40]", "[10, 20, 30]", r"start must be four .* not \[10, 20, 30\]"),
        ("[5, 6, 7, 8]", "[5, nan, 7, 8]", "vertex 表 must be four finite numbers"),
        ("[5, 6, 7, 8]", "[5, 6, 7000, 8]", "vertex 表 is far outside"),
        ("  07:", "  表:", "表 is given twice"),
        ("表, 07]", "表, 7]", "face 1 names 7, which is not in vertices"),
        ("表, 07]", "表, 表]", "face 1 names 表 twice"),
        ("faces:", "faces:\n  - [07, 表, 左上]", "face 2 .* repeats face 1"),
        ("表, 07]", "表]", "face 1 has too few vertices"),
        ("\n  - [左上, 表, 07]", " [左上, 表, 07]", "face 1 must be a list"),
        ("[1, 2, 3, 4]", "[1, 2, 3, 4", r"line \d+ is not valid YAML"),
        ("faces:", "faces:" + "\n  - [左上, 表, 07]" * 60, "61 entries are past the limit of 60"),
        ("# 机", "#" * 100_000, "past a scene's limit"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_file_is_refused_by_name(tmp_path, old, new, message):
    file = tmp_path / "scene.yaml"
    file.write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"scene.yaml: .*{message}"):
        load_scene(file)


def test_the_margin_may_be_left_out():
    assert parse_scene(TEXT.replace("margin_px: 12\n", "")).margin_px == 10
