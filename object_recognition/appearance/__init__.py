"""Finding a pictured, flat-faced object in an image, and its pose."""

from object_recognition.appearance.locator import Sighting, locate
from object_recognition.appearance.model import PictureModel, load_picture_model

__all__ = ["PictureModel", "Sighting", "load_picture_model", "locate"]
