"""The files and variables that a page supposes its reader to have."""

import numpy as np

from calibration.board.boards import Board
from vision_core import Camera, save_camera, save_image
from vision_core.poses import look_at, make_pose
from vision_sim.boards import hold_board, render_board, scatter_points
from vision_sim.field import field_camera, match_at
from vision_sim.kinect import Kinect

MATRIX = np.array([[600.0, 0, 320], [0, 600, 240], [0, 0, 1]])


def _write_view(stem, quadrant):
    depth, color = Kinect(field_camera(quadrant)).render(match_at(0).solids())
    save_camera(field_camera(quadrant), f"{stem}.yaml")
    save_image(depth, f"{stem}.depth.png")
    save_image(color, f"{stem}.color.png")


def _capture(folder):
    for quadrant in (1, 2, 3, 4):
        _write_view(folder / "field" / f"kinect{quadrant}", quadrant)


def _calibration(folder):
    random = np.random.default_rng(0)
    first = Camera(MATRIX, size=(640, 480), world_from_camera=look_at((0, -4, 2.5), (0, 0, 0)))
    rows = np.hstack(scatter_points(first, 40, random))
    np.savetxt(folder / "points.csv", rows, delimiter=",", header="X,Y,Z,u,v", comments="")
    # The second camera stands where the page's two pixels are of one point.
    point = first.pose @ (*(4 * first.unproject((160, 200))), 1)
    turn = look_at((4, -2, 2.5), (0, 0, 0))[:3, :3]
    pose = make_pose(turn, point[:3] - turn @ (4 * first.unproject((41.5, 97))))
    second = Camera(MATRIX, size=(640, 480), world_from_camera=pose)
    for name, camera in {"cam2": second, "cameras/cam1": first, "cameras/cam2": second}.items():
        save_camera(camera, folder / f"{name}.yaml")
    (folder / "seen.csv").write_text("point,camera,u,v\na,cam1,160,200\na,cam2,41.5,97\n")
    board, camera = Board(9, 6, 0.025), Camera(MATRIX, size=(640, 480))
    for number in range(4):
        left = hold_board(camera, board, random, wander=0.08)
        for side, pose in {
            "left": left,
            "right": make_pose(np.eye(3), (-0.04, 0, 0)) @ left,
        }.items():
            save_image(render_board(camera, board, pose, random), folder / f"{side}{number}.jpg")


FILES = {
    "camera-calibration.md": _calibration,
    "commands.md": lambda folder: _write_view(folder / "k", 1),
    "objects.md": _capture,
}
VARIABLES = {
    "camera-calibration.md": """
import numpy as np, vision_core
world, pixels = np.hsplit(np.loadtxt("points.csv", delimiter=",", skiprows=1), [3])
other = vision_core.load_camera("cam2.yaml")
""",
    "objects.md": """
import camera_capture, pointcloud_server
cloud = pointcloud_server.CloudStream().convert(camera_capture.CameraSet(["sim:field"]).read())
""",
    "planning.md": """
import visual_servo.planning
scene = visual_servo.planning.load_scene("examples/plan_box.yaml")
on_plane = [scene.vertices[name] for name in scene.faces[0]]
others = matches = [v for name, v in scene.vertices.items() if name not in scene.faces[0]]
""",
    "servo.md": "q, features, target, dt = [0] * 6, [9, 9, 5, 9], [90, 90, 50, 90], 1 / 30\n",
}
