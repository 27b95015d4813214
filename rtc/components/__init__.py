"""One short file for each RT-Component: its ports, its settings, and a call into a library."""
