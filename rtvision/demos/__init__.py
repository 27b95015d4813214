"""One module for each demo. Its `run` gives the result as JSON and as text."""
