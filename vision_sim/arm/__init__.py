"""A simulated arm with a marker on its hand, and the two cameras that watch it."""
