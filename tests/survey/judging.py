"""Spoiling surveys, and measuring results against the truth."""

from dataclasses import replace

from scipy.spatial.transform import Rotation

from vision_core.poses import make_pose
from vision_sim.town import camera_error_m


def errors_mm(result, truth):
    return {n: 1000 * camera_error_m(each.camera, truth[n]) for n, each in result.cameras.items()}


def is_covered(result, truth):
    """A single survey may pass a 95 % bound, but hardly by a half."""
    errors = errors_mm(result, truth).items()
    return all(error < 1.5 * result.cameras[n].uncertainty.bound_mm for n, error in errors)


def changed(survey, where, table="sightings", **changes):
    """With each named column of the rows `where` put through its function."""

    def change(row):
        return row._replace(**{name: to(getattr(row, name)) for name, to in changes.items()})

    rows = [change(row) if where(row) else row for row in getattr(survey, table)]
    return replace(survey, **{table: rows})


def turned(camera, degrees=(0, 0, 0), shift=(0, 0, 0)):
    """About its own axes, and along them."""
    rotation = Rotation.from_rotvec(degrees, degrees=True).as_matrix()
    return replace(camera, world_from_camera=camera.pose @ make_pose(rotation, shift))
