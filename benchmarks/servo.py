"""How many frames the servo needs to come within 1 px and stay, beside the paper's and an oracle.

    OMP_NUM_THREADS=1 python -m benchmarks.servo [--trials 100] [--seed N] [--wide]

Every method meets the same trials: a UR5, two 640x480 cameras 1.5 m away that are placed and rolled
at random, 0.3 px of noise, 30 Hz, 1 rad/s, and goals up to 0.4 rad a joint away. The error is the
true distance over all four features. Exploring moves count.
"""

import argparse
import sys

import numpy as np

from benchmarks.common import parse_with_seed
from vision_core.arrays import Floats
from vision_sim.arm.kinematics import UR5, random_arm
from vision_sim.arm.trials import Trial, settling_frames
from visual_servo import Estimator, KiiEstimator, KiiLaw, Servo

REQUIRED_SHARE, REQUIRED_MEDIAN, REQUIRED_P95 = 0.99, 40, 60
FRAMES, PAPER_FRAMES = 120, 600


class TrueJacobian(Estimator):
    """The simulator's own Jacobian, with the same noisy features. No real servo has this."""

    needs_exploring = False

    def __init__(self, trial: Trial) -> None:
        self._trial = trial

    def start(self, q: Floats, features: Floats) -> None:
        self._q, self.features, self.jacobian = q, features, self._trial.jacobian(q)
        self.covariance = np.zeros((len(q), len(q)))

    def update(self, q: Floats, features: Floats | None) -> bool:
        if features is not None:
            self.start(q, features)
        return True

    def predict(self, q: Floats) -> Floats:
        return self.features + self.jacobian @ (q - self._q)


METHODS = {
    "default": (lambda trial: Servo(trial.arm.joints), FRAMES),
    "the paper's": (lambda _: Servo(estimator=KiiEstimator(), law=KiiLaw()), PAPER_FRAMES),
    "true Jacobian": (lambda trial: Servo(estimator=TrueJacobian(trial)), FRAMES),
}
REQUIRED = {"on time": {}, "two frames late": {"delay": 2}}
WIDE = {
    "images two frames older than their joint angles": {"image_lag": 2},
    "six frames late": {"delay": 6},
    "0.6 px of noise": {"noise_px": 0.6},
    **{f"random arms of {n} joints, two frames late": {"joints": n, "delay": 2} for n in (3, 7)},
}


def measure(
    method: str, setting: str, trials: int, seed: int, joints: int = 0, **options: float
) -> bool:
    make_servo, frames = METHODS[method]
    needed = []
    for number in range(trials):
        random = np.random.default_rng([seed, number])
        trial = Trial.at_random(random, random_arm(joints, random) if joints else UR5)
        needed.append(settling_frames(trial.run(make_servo(trial).step, frames, **options)))
    settled = int(np.isfinite(needed).sum())
    median, p95 = np.percentile(needed, [50, 95], method="higher")
    shown = [f"{value:.0f}" if value < np.inf else "never" for value in (median, p95)]
    print(
        f"{method}, {setting}: {settled} of {trials} settle in {frames} frames; "
        f"median {shown[0]}, 95th percentile {shown[1]}",
        flush=True,
    )
    return settled >= REQUIRED_SHARE * trials and median <= REQUIRED_MEDIAN and p95 <= REQUIRED_P95


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=100)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--wide", action="store_true", help="harder settings too, for the default")
    options = parse_with_seed(parser)
    has_failed = False
    for setting, conditions in REQUIRED.items():
        for method in options.methods:
            is_good = measure(method, setting, options.trials, options.seed, **conditions)
            has_failed |= method == "default" and not is_good
    for setting, conditions in WIDE.items() if options.wide else ():
        measure("default", setting, options.trials, options.seed, **conditions)
    if has_failed:
        sys.exit("the default is slower or less sure than it must be")


if __name__ == "__main__":
    main()
