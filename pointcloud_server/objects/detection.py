"""From one cloud to the ball and the robots in it, with no memory."""

import numpy as np

from pointcloud_server.objects.ball import SHELL_M, find_ball
from pointcloud_server.objects.colors import NO_MATCH, has_hue, match_colors
from pointcloud_server.objects.field_object import FieldObject
from pointcloud_server.objects.grid import CELL_M, Columns, crop
from pointcloud_server.objects.robots import Sighting, identify
from pointcloud_server.objects.settings import ObjectSettings
from pointcloud_server.objects.splitting import MIN_BODY_POINTS, split
from vision_core import Cloud

MAX_CLUSTERS = 40
HEADROOM_M = 0.1  # looked at above the tallest robot, to tell robots from people and walls
TALL_REACH_M = 0.04
MIN_TOP_SHARE = 0.85  # of the least width, which is the least height of a fallen robot


def detect(cloud: Cloud, settings: ObjectSettings) -> tuple[FieldObject | None, list[Sighting]]:
    """The ball, if it is seen, and the robots."""
    tallest_m = settings.robot_height_m[1]
    points, colors = crop(cloud, settings.bounds, tallest_m + HEADROOM_M)
    if not points.size:
        return None, []
    teams = list(settings.team_colors)
    if colors is None:
        matches = np.full(points.shape[1], NO_MATCH, np.uint8)
    else:
        matches = match_colors(colors, (*settings.team_colors.values(), settings.ball_color))
    columns = Columns.of(points)

    by_color = colors is not None and has_hue(settings.ball_color)
    if by_color:
        is_candidate = matches == len(teams)
    else:
        is_low = columns.top_m <= settings.ball_diameter_m + 1.5 * CELL_M
        is_candidate = is_low.take(columns.of_point) & columns.is_surface
    ball = find_ball(points, is_candidate, settings.ball_diameter_m, by_color=by_color)

    usable = columns.is_surface
    if ball is not None:
        offsets = points - ball.position.astype(np.float32)[:, None]
        usable = usable & ((offsets * offsets).sum(axis=0) > (ball.height / 2 + SHELL_M) ** 2)
    is_body = columns.top_m >= MIN_TOP_SHARE * settings.robot_width_m[0]
    is_body &= ~columns.near(columns.top_m > tallest_m + HEADROOM_M / 2, TALL_REACH_M)
    clusters = columns.clusters(is_body, usable, MIN_BODY_POINTS)[:MAX_CLUSTERS]
    groups = [
        [body for body in group if body.box.is_robot(settings)]
        for group in split([points.take(cluster, axis=1) for cluster in clusters], settings)
    ]
    colored = np.flatnonzero(matches < len(teams))
    marks = points.take(colored, axis=1), matches.take(colored)
    return ball, identify(groups, *marks, teams, has_colors=colors is not None)
