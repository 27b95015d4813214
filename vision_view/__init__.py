"""What the suite sees, for people: `page` is the live browser page, `cloud_plot` a still picture.

Import the one that you need, as viser and Matplotlib are both slow to load.
"""

PLOT_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
