"""Clicking a scene together."""

import numpy as np
import pytest

from vision_core import InputError
from vision_sim.arm.cell import marked_scene
from vision_view.servo_overlay import CLICK, overlay
from vision_view.servo_sketch import Sketch, Tool
from visual_servo import Status
from visual_servo.planning import plan

BOX = marked_scene()


def click(sketch, tool, point, sides=(0, 1)):
    for side in sides:
        sketch.click(tool, side, np.reshape(point, (2, 2))[side], 800.0)


def test_a_box_is_clicked_face_by_face_and_guides_the_goal():
    sketch, known = Sketch(), set()
    for face in BOX.faces:
        for name in (*face, face[0]):
            click(sketch, Tool.CORNER, BOX.vertices[name], [0] if name in known else (1, 0))
            known.add(name)
    assert (len(sketch.marks.vertices), len(sketch.marks.faces)) == (7, 3)

    click(sketch, Tool.GOAL, BOX.goal, [0])
    assert sketch.hint(Tool.GOAL) == "Click the same point in the right image, on the line."
    blank = [np.zeros((480, 640), np.uint8)] * 2
    drawn = overlay(blank, sketch.marks, Status(), np.full(4, np.nan), np.empty((0, 4)))
    x, y = np.round(BOX.goal[2:]).astype(int)
    assert drawn[y - 5 : y + 6, 648 + x].max(axis=0)[2] > CLICK[2] / 2
    across = np.array([0, 0, *sketch.marks.guide[:2]])
    click(sketch, Tool.GOAL, BOX.goal + 15 * across, [1])
    np.testing.assert_allclose(sketch.marks.goal, BOX.goal, atol=3)
    assert plan(sketch.scene(BOX.image_size, np.array(BOX.start), 20)).duration_s > 1


def test_an_open_face_is_never_dropped_silently_and_edits_are_undone():
    sketch = Sketch()
    sketch.load(BOX)
    click(sketch, Tool.CORNER, (20, 20, 30, 30))
    with pytest.raises(InputError, match="still open"):
        sketch.scene(BOX.image_size, np.array(BOX.start), 20)
    sketch.clear()
    for _ in range(3):
        sketch.undo()
    scene = sketch.scene(BOX.image_size, np.array(BOX.start), 20)
    assert (scene.vertices, scene.faces, scene.goal) == (BOX.vertices, BOX.faces, BOX.goal)
