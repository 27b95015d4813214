from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.harness.system import OPENRTM_PYTHON, ROOT, System, program, unavailable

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


@pytest.fixture
def tab():
    """A tab that can reach loopback only. `tab.strays` lists what else it asked for."""
    from playwright.sync_api import expect, sync_playwright

    browser_path = program("chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=browser_path, args=[*quiet, "--enable-unsafe-swiftshader"]
        )
        page = browser.new_page(viewport={"width": 1000, "height": 560})
        page.set_default_timeout(90_000)
        expect.set_options(timeout=60_000)
        page.strays = []
        page.on("pageerror", lambda error: page.strays.append(error))
        page.route(
            lambda url: not url.startswith("http://127.0.0.1:"),
            lambda route: (page.strays.append(route.request.url), route.abort()),
        )
        yield page
        browser.close()
