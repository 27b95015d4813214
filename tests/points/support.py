import numpy as np
from scipy.spatial.transform import Rotation

from vision_core import Camera
from vision_core.poses import make_pose

SIZE = (640, 480)
BARREL = (-0.2, 0.05, 0, 0, 0)
WIDE = (-0.35, 0.14, 0.001, 0, -0.025)


def random_camera(random, focal=800.0, lens=BARREL, size=SIZE):
    cx, cy = random.normal(np.divide(size, 2), 10)
    pose = make_pose(Rotation.from_quat(random.normal(size=4)).as_matrix(), random.normal(0, 5, 3))
    return Camera([[focal, 0, cx], [0, focal * 1.003, cy], [0, 0, 1]], lens, size, pose)


def miss_m(found, truth):
    return np.linalg.norm(found.pose[:3, 3] - truth.pose[:3, 3])
