"""Writes two simulated surveys of one hall. Between them, cam2 is knocked by half a degree.

python examples/town_survey.py
rtvision calibrate survey this-year -o cameras --earlier last-year
"""

from dataclasses import replace

from scipy.spatial.transform import Rotation

from calibration.survey.folder import save_survey
from vision_core.poses import make_pose
from vision_sim.town import Recipe, simulate_survey

last_year = simulate_survey(seed=1)
save_survey(last_year.survey, "last-year")

cameras = dict(last_year.cameras)
knock = make_pose(Rotation.from_euler("y", 0.5, degrees=True).as_matrix(), (0, 0, 0))
cameras["cam2"] = replace(cameras["cam2"], world_from_camera=cameras["cam2"].pose @ knock)
save_survey(simulate_survey(2, Recipe(false_detections=3), cameras).survey, "this-year")
