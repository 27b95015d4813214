"""The files that rtcd loads. `manager.modules.load_path` names this folder."""

from pathlib import Path

MODULES_FOLDER = Path(__file__).resolve().parent
