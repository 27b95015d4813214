"""Finding a 3D model in a cloud, with no starting pose."""

from object_recognition.shapes.evidence import Evidence
from object_recognition.shapes.matcher import Match, match_shape
from object_recognition.shapes.model import ShapeModel
from object_recognition.shapes.model_files import load_shape_model, sample_mesh

__all__ = ["Evidence", "Match", "ShapeModel", "load_shape_model", "match_shape", "sample_mesh"]
