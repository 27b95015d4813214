"""A projective frame: 3D coordinates built from matches alone.

It has no metres and no true angles, but it keeps what avoiding an obstacle needs: lines are
straight, faces are flat, convex solids are convex, and each point is one consistent pair of pixels.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from vision_core.arrays import Floats
from visual_servo.planning import epipolar

_LEFT_CAMERA = np.eye(4)[[0, 1, 3]]
_STRETCH_RANGE = (1.0, 100.0)  # from cameras at right angles to rays that are 1 degree apart
_OUTLYING = 5.0
_FOCAL_LENGTHS = (0.4, 0.6, 0.9, 1.4, 2.0)  # in image diagonals: from 100 to 28 degrees of view


@dataclass(frozen=True)
class Frame:
    """Its x and y run across the view in about pixels, and z runs between the two cameras' rays.

    right_camera: as `epipolar` fits it. fit_from_frame: (4, 4), affine.
    """

    right_camera: Floats
    fit_from_frame: Floats

    @classmethod
    def around(cls, right_camera: Floats, matches: Floats) -> "Frame":
        """The frame centred on `matches`, with depth stretched so that they are as deep as wide.

        That stretch is a guess. It decides which detour looks shortest, and never what is safe.
        Whether z runs away from the cameras is still open; see `mirrored`.
        """
        raw = cls(right_camera, np.eye(4))
        points = raw.lift(matches)
        center = raw.lift(matches.mean(axis=0, keepdims=True))
        ball = raw.pixel_balls(center)[0]
        rays = np.linalg.solve(ball, raw.rays(center)[:, 0].T).T
        left, right = rays / np.linalg.norm(rays, axis=1, keepdims=True)
        across = np.cross(left, right)  # the epipolar lines
        # At a constant z, one image is to be a scaled copy of the other: as much along as across.
        sizes = np.linalg.norm((raw.slopes(center)[0] @ ball @ across).reshape(2, 2), axis=1)
        axes = np.array([sizes[1] * left - sizes[0] * right, across, left + right]).T
        axes = ball @ (axes / np.linalg.norm(axes, axis=0))
        axes[:, 0] *= np.sign(np.linalg.det(axes))
        offsets = np.abs(np.linalg.solve(axes, (points - center).T))
        # A point near the line through both cameras can come out at any depth.
        spreads = np.minimum(offsets, _OUTLYING * np.median(offsets, axis=1, keepdims=True)).mean(1)
        axes[:, 2] /= np.clip(spreads[:2].mean() / max(spreads[2], 1e-9), *_STRETCH_RANGE)
        fit_from_frame = np.eye(4)
        fit_from_frame[:3] = np.hstack([axes, center.T])
        return cls(right_camera, fit_from_frame)

    def mirrored(self) -> "Frame":
        """The reading in which near and far change places. It explains the matches as well."""
        return Frame(self.right_camera, self.fit_from_frame * (1, 1, -1, 1))

    @property
    def cameras(self) -> Floats:
        """(2, 3, 4): from the frame to the left and the right image."""
        return np.stack([_LEFT_CAMERA, self.right_camera]) @ self.fit_from_frame

    def lift(self, matches: Floats) -> Floats:
        """The (n, 3) points nearest to (n, 4) matches."""
        points = epipolar.lift(self.right_camera[None], matches)[0][0]
        return np.linalg.solve(self.fit_from_frame, epipolar.homogeneous(points).T).T[:, :3]

    def project(self, points: Floats) -> Floats:
        """The (n, 4) matches of (n, 3) points."""
        return np.hstack(list(epipolar.project(self.cameras, points)[0]))

    def slopes(self, points: Floats) -> Floats:
        """(n, 4, 3): the derivatives of `project`."""
        return np.hstack(list(epipolar.project(self.cameras, points)[1]))

    def rays(self, points: Floats) -> Floats:
        """(2, n, 3): at each point, the unit direction away from the left and the right camera."""
        slopes = self.slopes(points).swapaxes(0, 1)
        rays: Floats = np.cross(slopes[::2], slopes[1::2])
        rays /= np.linalg.norm(rays, axis=-1, keepdims=True)
        return rays

    def pixel_balls(self, points: Floats) -> Floats:
        """(n, 3, 3): the semi-axes, as columns, of the moves that are 1 px (RMS of both images)."""
        _, gains, directions = np.linalg.svd(self.slopes(points) / np.sqrt(2), full_matrices=False)
        balls: Floats = directions.swapaxes(1, 2) / np.maximum(gains, 1e-9)[:, None]
        return balls

    def votes_for_depth(self, matches: Floats, image_size: tuple[int, int]) -> float:
        """From 1 if `rays` do run away from the cameras, to -1 if the `mirrored` ones do.

        Matches alone cannot tell. This asks which reading ordinary cameras could have seen: ones
        of any focal length, with square pixels and their axes near the middle of the image.
        """
        points = self.lift(matches)
        corners = points.mean(axis=0) + np.eye(4, 3, k=-1)  # a small right-handed tetrahedron
        pixels = self.project(np.vstack([corners, points]))
        matrix = epipolar.fundamental(self.right_camera[None])[0]
        width, height = image_size
        votes = []
        for focal in np.hypot(width, height) * np.array(_FOCAL_LENGTHS):
            lens = np.array([[focal, 0, width / 2], [0, focal, height / 2], [0, 0, 1]])
            left, right = pixels[:, :2].copy(), pixels[:, 2:].copy()
            *_, solid = cv2.recoverPose(
                lens.T @ matrix @ lens, left, right, lens, distanceThresh=1e6
            )
            solid = (solid[:3] / solid[3]).T
            votes.append(np.sign(np.linalg.det(solid[1:4] - solid[0])))
        return float(np.mean(votes))
