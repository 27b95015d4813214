"""Scenes as YAML or JSON text."""

from dataclasses import fields
from difflib import get_close_matches
from typing import Any

import numpy as np
import yaml

from vision_core.documents import parse_document
from vision_core.errors import InputError, naming
from vision_core.files import PathLike, write_file
from vision_core.text_files import read_text
from visual_servo.planning.scene import Scene

MAX_SCENE_CHARACTERS = 100_000
_REQUIRED = ("image_size", "start", "goal", "vertices", "faces")
_KEYS = [entry.name for entry in fields(Scene)]


def load_scene(path: PathLike) -> Scene:
    """The scene in a file, saved as UTF-8, UTF-16 or Shift-JIS."""
    text = read_text(path)
    with naming(path):
        return parse_scene(text)


def parse_scene(text: str) -> Scene:
    """The scene in YAML or JSON `text`. Other keys are ignored, unless they look misspelt."""
    if len(text) > MAX_SCENE_CHARACTERS:
        raise InputError(
            f"{len(text):,} characters are past a scene's limit of {MAX_SCENE_CHARACTERS:,}; "
            "check that it is the right file"
        )
    entries = parse_document(text.removeprefix("\ufeff"))
    needed = f"a scene has the keys {', '.join(_REQUIRED)}"
    if not isinstance(entries, dict):
        raise InputError(f"this is not a scene; {needed}")
    absent = [key for key in _KEYS if key not in entries]
    for key in entries:
        if key not in _KEYS and (meant := get_close_matches(key.lower(), absent, 1, cutoff=0.75)):
            raise InputError(f"{key} is not a key of a scene; write {meant[0]}")
    if missing := [key for key in _REQUIRED if key in absent]:
        raise InputError(f"{missing[0]} is missing; {needed}")
    if entries.get("matches") in ("", None):
        entries["matches"] = []
    return Scene(**{key: entries[key] for key in _KEYS if key in entries})


def format_scene(scene: Scene) -> str:
    """The YAML text that `parse_scene` reads back."""
    entries: dict[str, Any] = {
        "image_size": list(scene.image_size),
        "margin_px": scene.margin_px,
        "start": list(scene.start),
        "goal": list(scene.goal),
        "vertices": {name: list(pixels) for name, pixels in scene.vertices.items()},
        "faces": [list(face) for face in scene.faces],
    }
    if len(scene.matches):
        entries["matches"] = np.array(scene.matches).tolist()
    return yaml.safe_dump(
        entries, default_flow_style=None, sort_keys=False, allow_unicode=True, width=200
    )


def save_scene(scene: Scene, path: PathLike) -> None:
    """A scene already there is kept beside it."""
    write_file(path, format_scene(scene).encode(), keep_previous=True)
