"""The package for finding known objects. It has no contents yet."""
