"""Which cameras have moved since an earlier survey.

The two surveys need not begin at the same spot: a shift and a heading between their worlds are
fitted. Each camera's change is weighed with the covariance of all of them, so that drift, which
neighbours share, is not taken for a move, and a small move against the neighbours is found.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.transform import Rotation
from scipy.special import chdtri

from calibration.survey.network import CAMERA, POSE, motion, project, stepped_camera
from calibration.survey.positioning import fit_level
from calibration.survey.result import SurveyResult
from calibration.survey.uncertainty import ray_errors, view_of
from vision_core import Camera, InputError
from vision_core.arrays import Floats
from vision_core.poses import transform

FALSE_ALARMS = 0.002  # the chance that a comparison names any camera when none has moved
UNSTEADINESS = 1e-4  # metres and radians: a mount is not held to more than this


@dataclass(frozen=True)
class Change:
    """error_mm: the mean shift of its rays in its view, against what the other cameras lead one
    to expect.
    shift_mm, turn_deg: the move of the camera that would explain it.
    """

    moved: bool
    error_mm: float
    shift_mm: float
    turn_deg: float


@dataclass(frozen=True)
class Comparison:
    changes: dict[str, Change]
    notes: list[str]

    @property
    def moved(self) -> list[str]:
        return [name for name, change in self.changes.items() if change.moved]


def compare(now: SurveyResult, earlier: SurveyResult | Mapping[str, Camera]) -> Comparison:
    """Bare cameras are taken to have been surveyed as well as they are `now`."""
    if now.covariance is None:
        raise InputError("the chained method states no uncertainty; compare with the joint one")
    if isinstance(earlier, SurveyResult):
        before = {name: each.camera for name, each in earlier.cameras.items()}
    else:
        before = dict(earlier)
    names = [n for n in now.cameras if n in before and before[n].size == now.cameras[n].camera.size]
    if not names:
        raise InputError("it has no camera of the same name and size as this survey has")
    notes = [
        f"{name} is not compared: the two surveys do not both have it, at one image size"
        for name in dict.fromkeys([*now.cameras, *before])
        if name not in names
    ]
    cameras = [now.cameras[name].camera for name in names]
    views = [view_of(now.cameras[name].camera, now.cameras[name].leds) for name in names]
    poses = np.array([camera.pose for camera in cameras])
    old_poses = np.array([*map(_equivalent_pose, (before[name] for name in names), cameras, views)])
    now_from_then = _alignment(poses, old_poses)

    covariance = _pose_covariance(now, names)
    if isinstance(earlier, SurveyResult):
        turn = np.kron(np.eye(2 * len(names)), now_from_then[:3, :3])
        covariance = covariance + turn @ _pose_covariance(earlier, names) @ turn.T
    else:
        covariance = 2 * covariance
    moved, steps = _snoop(poses, now_from_then @ old_poses, covariance)
    if len(names) - len(moved) == 1 and moved:
        moved = list(range(len(names)))
        notes.append("no two cameras agree with the earlier survey; one of them may not have moved")

    changes = {}
    for number, (name, camera, view, step) in enumerate(
        zip(names, cameras, views, steps, strict=True)
    ):
        errors = ray_errors(_stepped(camera, -step), camera.project(view), view)
        shift, turned = np.linalg.norm(step[3:]), np.degrees(np.linalg.norm(step[:3]))
        error_mm = 1000 * float(np.nanmean(errors))
        changes[name] = Change(number in moved, error_mm, 1000 * float(shift), float(turned))
    return Comparison(changes, notes)


def _equivalent_pose(old: Camera, camera: Camera, view: Floats) -> Floats:
    """The pose at which the lens of `camera` sees what `old` did.

    One view hardly tells a lens from a pose, so the two surveys' poses differ far more than
    their rays do.
    """
    pixels = camera.project(view)
    depths = transform(camera.camera_from_world, view)[:, 2:]
    points = transform(old.pose, old.unproject(pixels) * depths)
    known = np.isfinite(points).all(axis=1)
    camera = replace(camera, world_from_camera=old.pose)
    for _ in range(4):
        at, slopes = project(camera, points[known])
        misses = (pixels[known] - at).ravel()
        camera = _stepped(camera, np.linalg.pinv(slopes[:, :, :POSE].reshape(-1, POSE)) @ misses)
    return camera.pose


def _pose_covariance(result: SurveyResult, names: list[str]) -> Floats:
    """(6n, 6n), of the cameras' equivalent poses."""
    assert result.covariance is not None
    functions = {}
    for name in names:
        each = result.cameras[name]
        slopes = project(each.camera, view_of(each.camera, each.leds))[1].reshape(-1, CAMERA)
        functions[name] = np.linalg.pinv(slopes[:, :POSE]) @ slopes
    return result.covariance(functions)


def _alignment(poses: Floats, old_poses: Floats) -> Floats:
    """A first `now_from_then`: that of the camera which suits the others best."""
    axes = np.vstack([np.zeros(3), np.eye(3)])
    fits = [
        fit_level(transform(a, axes), transform(b, axes))
        for a, b in zip(poses, old_poses, strict=True)
    ]
    gaps = (np.linalg.norm((fit @ old_poses - poses)[:, :3, 3], axis=1) for fit in fits)
    return fits[int(np.argmin([np.mean(np.sqrt(each)) for each in gaps]))]


def _snoop(poses: Floats, old_poses: Floats, covariance: Floats) -> tuple[list[int], Floats]:
    """Baarda's data snooping: free the camera that explains most, until the rest agree.

    Returns those freed, and the (n, 6) part of each camera's change that the others do not share.
    """
    count = len(poses)
    turns = Rotation.from_matrix(poses[:, :3, :3] @ old_poses[:, :3, :3].transpose(0, 2, 1))
    steps = np.hstack([turns.as_rotvec(), (poses - old_poses)[:, :3, 3]]).ravel()
    by_world = np.tile(np.eye(POSE), (count, 1, 1))
    by_world[:, 3:] = motion(poses[:, :3, 3] - poses[0, :3, 3])
    by_world = by_world[:, :, 2:].reshape(POSE * count, -1)  # both worlds are level

    covariance = covariance + UNSTEADINESS**2 * np.eye(len(steps))
    weights = _freed(np.linalg.inv(covariance), by_world)
    moved: list[int] = []
    own = np.eye(len(steps)).reshape(-1, count, POSE).transpose(1, 0, 2)
    while True:
        pulls = (weights @ steps).reshape(count, POSE)
        blocks = weights.reshape(count, POSE, count, POSE)[range(count), :, range(count)]
        unshared = np.linalg.solve(blocks + np.eye(POSE), pulls[:, :, None])[:, :, 0]
        squares = (pulls * unshared).sum(axis=1)
        squares[moved] = 0
        if len(moved) >= max(count - 1, 1) or squares.max() < chdtri(POSE, FALSE_ALARMS / count):
            break
        moved.append(int(squares.argmax()))
        weights = _freed(weights, own[moved[-1]])

    causes = np.hstack([by_world, *own[moved]])
    weighted = np.linalg.solve(covariance, causes)
    found = np.linalg.lstsq(weighted.T @ causes, weighted.T @ steps, rcond=1e-12)[0]
    unshared[moved] = found[4:].reshape(-1, POSE)
    return moved, unshared


def _freed(weights: Floats, causes: Floats) -> Floats:
    """The weights of what is left once the columns of `causes` may take any value."""
    pulled = weights @ causes
    return np.array(weights - pulled @ np.linalg.pinv(causes.T @ pulled, 1e-12) @ pulled.T)


def _stepped(camera: Camera, pose_step: Floats) -> Camera:
    return stepped_camera(camera, np.pad(pose_step, (0, CAMERA - POSE)))
