"""The simulated town: a hall with cameras on its walls, and the robots that survey them."""

from vision_sim.town.rig import SimRig
from vision_sim.town.scene import Town, hall
from vision_sim.town.surveys import Recipe, SimulatedSurvey, camera_error_m, simulate_survey

__all__ = [
    "Recipe",
    "SimRig",
    "SimulatedSurvey",
    "Town",
    "camera_error_m",
    "hall",
    "simulate_survey",
]
