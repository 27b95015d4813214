import json

import numpy as np
import pytest

from object_recognition.shapes import ShapeModel, sample_mesh
from tests.harness.commands import invoke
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
        text = invoke(*words).stdout
        return json.loads(text) if "--json" in words else text

    return run
