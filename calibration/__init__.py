"""The package for putting cameras into one world frame. It has no contents yet."""
