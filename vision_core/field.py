"""The RoboCup SSL Humanoid field. Its frame: origin at the centre, x from goal to goal, z up."""

from vision_core.bounds import Bounds

FIELD_LENGTH_M = 4.05
FIELD_WIDTH_M = 3.025
CENTER_CIRCLE_RADIUS_M = 0.5

# Hirai and Masutani's 5.0 x 3.6 m crop. They cut the floor at 5 mm, which lets range noise
# through; 10 mm does not, and leaves most of a 60 mm ball.
FIELD_BOUNDS = Bounds(-2.5, 2.5, -1.8, 1.8, 0.01, 1.0)
