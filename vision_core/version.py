"""The version of the whole suite."""

VERSION = "0.1.0"
