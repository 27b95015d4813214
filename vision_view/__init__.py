"""Pictures of what the suite sees."""

from vision_view.cloud_plot import plot_field_cloud

__all__ = ["plot_field_cloud"]
