import json

import numpy as np
import pytest
from typer.testing import CliRunner

from object_recognition.shapes import ShapeModel, sample_mesh
from rtvision.commands import make_app
from vision_sim.tabletop import bracket_mesh, tabletop_at
from vision_sim.tabletop.source import take_pair


@pytest.fixture(scope="session")
def table():
    return tabletop_at(8.0)


@pytest.fixture(scope="session")
def pair(table):
    return take_pair(table, np.random.default_rng(0))


@pytest.fixture(scope="session")
def bracket():
    return ShapeModel(sample_mesh(*bracket_mesh()), "bracket")


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs `rtvision ...` in this process and in tmp_path. Gives its JSON, or else its text."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        words = list(map(str, words))
        result = CliRunner().invoke(make_app(words), words, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout) if "--json" in words else result.stdout

    return run
