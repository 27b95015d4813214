"""The package for steering an arm by sight. It has no contents yet."""
