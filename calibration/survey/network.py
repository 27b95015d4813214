"""The survey as a least-squares problem: its unknowns, residuals and their derivatives.

A pose changes by a turn about its own origin and a shift, both along the world's axes: six
unknowns. A camera has those of `LENS_TERMS` after its six. Residuals are in standard deviations.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np
from scipy import sparse
from scipy.spatial.transform import Rotation

from calibration.survey.instrument import error_axes, level_from_instrument, measured_points
from calibration.survey.positioning import Layout
from calibration.survey.readings import ARCSECOND, Accuracy, Survey, grouped
from vision_core import Camera
from vision_core.arrays import Array, Floats

LENS_TERMS = ("focal", "aspect", "cx", "cy", "k1", "k2", "p1", "p2", "k3")
POSE, CAMERA = 6, 6 + len(LENS_TERMS)
ORIGIN_SIGMA = 1e-6  # metres and radians: holds the first station's position and heading
# One narrow view hardly tells the principal point from a turn of the camera. This much is
# assumed of it, as a share of the image's size around the image's centre.
CENTER_SIGMA = 0.05
MIN_DEPTH_M = 0.01


@dataclass(frozen=True, eq=False)
class State:
    """(n, 4, 4) `world_from_instrument` and `world_from_robot`, and the cameras."""

    stations: Floats
    stops: Floats
    cameras: list[Camera]

    def stepped(self, step: Floats) -> "State":
        """With `step`, which lists the stations, the stops and then the cameras, applied."""
        ends = np.cumsum([POSE * len(self.stations), POSE * len(self.stops)])
        stations, stops, cameras = np.split(step, ends)
        return State(
            _moved(self.stations, stations.reshape(-1, POSE)),
            _moved(self.stops, stops.reshape(-1, POSE)),
            list(map(stepped_camera, self.cameras, cameras.reshape(-1, CAMERA))),
        )


class Terms(NamedTuple):
    """(n, k) residuals of n readings, and for each unknown body on which they depend, the
    (n, k, m) derivatives and the (n,) first of its m columns.
    """

    residuals: Floats
    blocks: Sequence[tuple[Floats, Array]]

    @property
    def squares(self) -> Floats:
        return np.array(np.square(self.residuals).sum(axis=1))

    def matrix(self, columns: int) -> sparse.csr_matrix:
        values = np.concatenate([slopes for slopes, _ in self.blocks], axis=2)
        places = np.hstack([first[:, None] + np.arange(d.shape[2]) for d, first in self.blocks])
        indices = np.broadcast_to(places[:, None], values.shape).ravel()
        starts = np.arange(self.residuals.size + 1) * values.shape[2]
        return sparse.csr_matrix((values.ravel(), indices, starts), (self.residuals.size, columns))


class Network:
    """Every detection of `survey` must be of a stop in `layout`, and of one of `cameras`."""

    def __init__(
        self, survey: Survey, layout: Layout, cameras: Mapping[str, Camera], accuracy: Accuracy
    ) -> None:
        self.start = State(
            np.array(list(layout.stations.values())),
            np.array(list(layout.stops.values())),
            list(cameras.values()),
        )
        self.first_stop = POSE * len(layout.stations)
        self.first_camera = self.first_stop + POSE * len(layout.stops)
        self.size = self.first_camera + CAMERA * len(cameras)

        sightings, detections, robots = survey.sightings, survey.detections, survey.robots()
        self._station = _numbers([each.station for each in sightings], layout.stations)
        self._prism_stop = _numbers([each.stop for each in sightings], layout.stops)
        self._prisms = np.array([survey.markers[each.robot][each.marker] for each in sightings])
        self._measured = measured_points(sightings)
        axes, self.sighting_sigmas_m = error_axes(sightings, accuracy)
        self._whiten = axes / self.sighting_sigmas_m[:, :, None]

        seen_from = grouped(sightings, lambda each: each.station)
        self._ups = np.array([level_from_instrument(seen_from[s])[2] for s in layout.stations])
        self.tilt_sigma = accuracy.tilt_arcsec * ARCSECOND

        self.camera = _numbers([each.camera for each in detections], cameras)
        by_camera = grouped(range(len(detections)), lambda row: detections[row].camera)
        self.rows_of = [np.array(by_camera[name]) for name in cameras]
        self._led_stop = _numbers([each.stop for each in detections], layout.stops)
        self._leds = np.array([survey.markers[robots[d.stop]][d.marker] for d in detections])
        self._pixels = np.array([(each.u, each.v) for each in detections])
        self._sizes = np.array([survey.sizes[name] for name in cameras])

    def leds(self, state: State) -> Floats:
        """(n, 3): the LED of each detection, in the world."""
        return _placed(state.stops[self._led_stop], self._leds)

    def sightings(self, state: State) -> Terms:
        """Along the beam, across it and up."""
        stations, stops = state.stations[self._station], state.stops[self._prism_stop]
        world = _placed(stops, self._prisms)
        by_point = self._whiten @ stations[:, :3, :3].transpose(0, 2, 1)
        residuals = by_point @ (world - _placed(stations, self._measured))[:, :, None]
        by_station = -by_point @ motion(world - stations[:, :3, 3])
        by_stop = by_point @ motion(world - stops[:, :3, 3])
        stop_columns = self.first_stop + POSE * self._prism_stop
        blocks = [(by_station, POSE * self._station), (by_stop, stop_columns)]
        return Terms(residuals[:, :, 0], blocks)

    def tilts(self, state: State) -> Terms:
        """The vertical in each instrument's frame, against the tilt sensor's."""
        axes = state.stations[:, :3, :2].transpose(0, 2, 1)
        residuals = axes[:, :, 2] - self._ups[:, :2]
        by_turn = np.cross(axes, (0.0, 0.0, 1.0))
        columns = POSE * np.arange(len(axes))
        return Terms(residuals / self.tilt_sigma, [(by_turn / self.tilt_sigma, columns)])

    def pixels(self, state: State, sigmas_px: Floats) -> Terms:
        """`sigmas_px` has one entry for each detection."""
        world = self.leds(state)
        pixels, by_camera = np.empty((len(world), 2)), np.empty((len(world), 2, CAMERA))
        for camera, rows in zip(state.cameras, self.rows_of, strict=True):
            pixels[rows], by_camera[rows] = project(camera, world[rows])
        by_camera /= sigmas_px[:, None, None]
        by_stop = -by_camera[:, :, 3:POSE] @ motion(world - state.stops[self._led_stop, :3, 3])
        blocks = [
            (by_camera, self.first_camera + CAMERA * self.camera),
            (by_stop, self.first_stop + POSE * self._led_stop),
        ]
        return Terms((pixels - self._pixels) / sigmas_px[:, None], blocks)

    def centers(self, state: State) -> Terms:
        """The principal points, against the centres of the images."""
        centers = np.array([camera.camera_matrix[:2, 2] for camera in state.cameras])
        spread = CENTER_SIGMA * self._sizes
        columns = self.first_camera + CAMERA * np.arange(len(centers)) + column("cx")
        by_center = np.eye(2) / spread[:, None]
        return Terms((centers - (self._sizes - 1) / 2) / spread, [(by_center, columns)])

    def origin(self, state: State) -> Terms:
        """The first station's heading and position, against zero."""
        pose, slopes = state.stations[0], np.eye(POSE)[2:]
        slopes[0, :3] = np.cross((1.0, 0.0, 0.0), pose[:3, 1])
        residuals = np.array([[-pose[0, 1], *pose[:3, 3]]])
        return Terms(residuals / ORIGIN_SIGMA, [(slopes[None] / ORIGIN_SIGMA, np.zeros(1, int))])


def column(term: str) -> int:
    """A lens term's place among a camera's unknowns."""
    return POSE + LENS_TERMS.index(term)


def project(camera: Camera, world: Floats) -> tuple[Floats, Floats]:
    """(n, 2) pixels of (n, 3) points, and their (n, 2, CAMERA) derivatives by the camera.

    Unlike `Camera.project` it is finite everywhere, as a wild reading must not stop the solver.
    """
    rotation, offsets = camera.pose[:3, :3], world - camera.pose[:3, 3]
    local = offsets @ rotation
    local[:, 2] = np.maximum(local[:, 2], MIN_DEPTH_M)
    zero, lens = np.zeros(3), camera.distortion_coefficients
    bent, slopes = cv2.projectPoints(local, zero, zero, np.eye(3), lens)
    scale = camera.camera_matrix[:2, :2]
    centered, slopes = bent.reshape(-1, 2) @ scale.T, scale @ slopes.reshape(len(world), 2, -1)
    parts = [
        -slopes[:, :, 3:6] @ rotation.T @ motion(offsets),
        centered[:, :, None],
        centered[:, :, None] * [[0], [1]],
        np.broadcast_to(np.eye(2), (len(world), 2, 2)),
        slopes[:, :, 10:15],
    ]
    return centered + camera.camera_matrix[:2, 2], np.concatenate(parts, axis=2)


def stepped_camera(camera: Camera, step: Floats) -> Camera:
    """The focal length and the aspect change by factors, and so stay positive."""
    focal, aspect = np.exp(np.clip(step[POSE : column("cx")], -1, 1))
    matrix, lens = camera.camera_matrix.copy(), camera.distortion_coefficients.copy()
    matrix[:2, :2] *= [[focal], [focal * aspect]]
    matrix[:2, 2] += step[column("cx") : column("k1")]
    lens[:5] += step[column("k1") :]
    pose = _moved(camera.pose[None], step[None, :POSE])[0]
    return replace(
        camera, camera_matrix=matrix, distortion_coefficients=lens, world_from_camera=pose
    )


def motion(offsets: Floats) -> Floats:
    """(n, 3, 6): how points at (n, 3) offsets from a body's origin follow its turn and shift."""
    slopes = np.zeros((len(offsets), 3, POSE))
    slopes[:, (1, 2, 0), (2, 0, 1)] = offsets
    slopes[:, (2, 0, 1), (1, 2, 0)] = -offsets
    slopes[:, :, 3:] = np.eye(3)
    return slopes


def _moved(poses: Floats, steps: Floats) -> Floats:
    """Along screws, so that a part of the survey that swings as a whole keeps its shape."""
    moved, turns, shifts = poses.copy(), steps[:, :3], steps[:, 3:]
    moved[:, :3, :3] = Rotation.from_rotvec(turns).as_matrix() @ poses[:, :3, :3]
    moved[:, :3, 3] += shifts + np.cross(turns, shifts + np.cross(turns, shifts) / 3) / 2
    return moved


def _placed(poses: Floats, points: Floats) -> Floats:
    return np.array(np.einsum("nij,nj->ni", poses[:, :3, :3], points) + poses[:, :3, 3])


def _numbers(names: Sequence[str], known: Mapping[str, object]) -> Array:
    numbers = {name: number for number, name in enumerate(known)}
    return np.array([numbers[name] for name in names], dtype=int)
