"""Cameras all over a building, calibrated into one frame by surveying robots (Yokoya et al.).

from calibration.survey.folder import load_survey
from calibration.survey.methods import calibrate_survey

result = calibrate_survey(load_survey("town"))

Nothing is imported here, so that the port types do not load the solver.
"""
