"""The servo as a library: a whole loop on a simulated arm, with its steps saved and plotted.

python examples/servo_loop.py
"""

import numpy as np

from vision_sim.arm.trials import Trial
from vision_view.servo_plot import plot_steps
from visual_servo import Servo, StepLog

world = Trial.at_random(np.random.default_rng(0))  # stands in for your arm and your cameras
log, dt = StepLog(), 1 / 30
servo = Servo(joints=6, max_speed=1.0, log=log)

for _ in range(60):
    features = world.features(world.q) + world.random.normal(0, 0.3, 4)
    world.q = world.q + servo.step(world.q, features, world.target, dt) * dt

log.save("steps.csv")
plot_steps(log, "steps.png")
print(f"{servo.state.value}, {servo.error_px:.2f} px from the target; see steps.png")
