"""What the benchmarks share."""

import argparse
import secrets
from pathlib import Path

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def parse_with_seed(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """Adds `--seed`, which is fresh unless given, and prints it so that a run can be repeated."""
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10**6))
    options = parser.parse_args()
    print(f"seed {options.seed}")
    return options
