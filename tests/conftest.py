from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.harness.system import OPENRTM_PYTHON, ROOT, System, unavailable

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared() -> Path:
    """The public data sets and papers, which are not ours to ship."""
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        unavailable(f"{folder}/data is not there")
    return folder


@pytest.fixture(scope="session")
def openrtm_python() -> str:
    if not OPENRTM_PYTHON:
        pytest.skip("RTVISION_OPENRTM_PYTHON does not name an interpreter that has OpenRTM")
    return OPENRTM_PYTHON


@pytest.fixture(params=["embedded", "openrtm"])
def host(request) -> str:
    if request.param == "openrtm":
        request.getfixturevalue("openrtm_python")
    return request.param


@pytest.fixture
def system(host, tmp_path):
    """A name server, ready for `start` to run the root rtc.conf on each host in turn."""
    with System(host, tmp_path) as running:
        yield running


@pytest.fixture
def embedded(tmp_path):
    with System("embedded", tmp_path) as running:
        yield running
