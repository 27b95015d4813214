"""A scene in its projective frame: what is solid, what is hidden, and what is in view."""

import numpy as np

from vision_core.arrays import Array, Floats
from vision_core.errors import InputError
from visual_servo.planning.obstacles import Obstacle, facing_the_cameras, find_obstacles
from visual_servo.planning.reconstruction import reconstruct
from visual_servo.planning.scene import FIRST_VERTEX, Scene
from visual_servo.planning.zones import NOISE_ALLOWANCE, Clearance, Zone

END_NAMES = ("the start", "the goal")
_SURELY_OUTSIDE = 1.5  # standard errors by which an end must clear an obstacle
_BORDER_PX = 5.0
_DEPTH_ROOM = 0.5  # of the scene's size: how much nearer or farther than the marks a path may go
_BACK_SHARES = np.linspace(1, 0, 21)[:-1] ** 2  # of the depth of view: lengths for an unknown back


class Workspace:
    """ends: (2, 3), the start and the goal. solids: the zone of each of `obstacles`.
    shadows: for each camera, the zone that each obstacle hides. bounds: what is out of view.
    """

    def __init__(self, scene: Scene, noise_px: float) -> None:
        _check_in_view(scene)
        self.model = facing_the_cameras(scene, reconstruct(scene, noise_px))
        self.frame = self.model.frame
        self.ends = self.model.points[:FIRST_VERTEX]
        self.obstacles = find_obstacles(scene, self.model)
        self.clearance = Clearance(self.frame, scene.margin_px, max(noise_px, self.model.noise_px))
        self._contact = Clearance(self.frame, 0.0, self.model.noise_px)

        corners = np.vstack([self.ends, *(obstacle.corners for obstacle in self.obstacles)])
        self.size = float(np.linalg.norm(np.ptp(corners, axis=0))) + scene.margin_px + 1
        room = _DEPTH_ROOM * self.size + 2 * scene.margin_px
        self.view = np.array([corners.min(axis=0) - room, corners.max(axis=0) + room])
        self.bounds = self.clearance.borders(scene.image_size, _BORDER_PX) + [
            Zone(np.array([[0, 0, sign]]), sign * self.view[side, 2:], np.ones(1))
            for side, sign in enumerate((1.0, -1.0))
        ]
        self._backs = [self._back(obstacle) for obstacle in self.obstacles]
        self.solids = self._solids(self.clearance)
        self.shadows = [
            [self.clearance.around(each, self._sweeps(each)[[camera]]) for each in self.obstacles]
            for camera in range(2)
        ]

    def touched(self, points: Floats) -> Obstacle | None:
        """An obstacle that the polyline through (n, 3) `points` may touch, given the noise."""
        for obstacle, zone in zip(self.obstacles, self._solids(self._contact), strict=True):
            surface = zone.offsets + zone.pads * _SURELY_OUTSIDE / NOISE_ALLOWANCE
            is_beyond = points @ zone.normals.T > surface
            if not (is_beyond[:-1] & is_beyond[1:]).any(axis=1).all():
                return obstacle
        return None

    def clearance_px(self, points: Floats) -> float:
        zones = self._solids(Clearance(self.frame, margin_px=1.0, noise_px=0.0))
        return min((float(zone.level(points).min()) for zone in zones), default=np.inf)

    def hidden(self, points: Floats) -> Array:
        """(n, 2): whether an obstacle stands between each point and each camera."""
        hidden = np.zeros((len(points), 2), bool)
        for camera, zones in enumerate(self.shadows):
            for zone in zones:
                hidden[:, camera] |= zone.level(points) < 0
        return hidden

    def _solids(self, clearance: Clearance) -> list[Zone]:
        return list(map(clearance.around, self.obstacles, self._backs))

    def _sweeps(self, obstacle: Obstacle) -> Floats:
        """(2, n, 3): moves that take the corners along each camera's rays, to the end of view."""
        rays = self.frame.rays(obstacle.corners)
        lengths = (self.view[1, 2] - obstacle.corners[:, 2]) / np.maximum(rays[..., 2], 0.3)
        sweeps: Floats = rays * lengths[..., None]
        return sweeps

    def _back(self, obstacle: Obstacle) -> Floats | None:
        """Sweeps that fill an unknown back, as far as the ends allow. Refuses ends inside."""
        levels = self._contact.around(obstacle).level(self.ends) * NOISE_ALLOWANCE
        for name, level in zip(END_NAMES, levels, strict=True):
            if level <= 0:
                raise InputError(f"{name} is inside an obstacle, {obstacle.name}; move it out")
            if level <= _SURELY_OUTSIDE:
                raise InputError(
                    f"{name} may be inside an obstacle: it is too near to tell from "
                    f"{obstacle.name}; move it away"
                )
        if obstacle.is_open:
            for sweeps in self._sweeps(obstacle) * _BACK_SHARES[:, None, None, None]:
                if (self._contact.around(obstacle, sweeps).level(self.ends) > 1).all():
                    return np.asarray(sweeps)
        return None


def is_in_view(matches: Floats, image_size: tuple[int, int]) -> Array:
    """(n, 2): whether each match is within the left and the right image."""
    pixels = matches.reshape(-1, 2, 2)
    return np.asarray(((pixels >= 0) & (pixels <= np.subtract(image_size, 1))).all(axis=-1))


def _check_in_view(scene: Scene) -> None:
    outside = np.argwhere(~is_in_view(scene.marks[:FIRST_VERTEX], scene.image_size))
    if len(outside):
        end, camera = outside[0]
        width, height = scene.image_size
        raise InputError(
            f"{END_NAMES[end]} is out of view, so unreachable: it lies outside the "
            f"{width}x{height} {('left', 'right')[camera]} image; move it, or correct image_size"
        )
