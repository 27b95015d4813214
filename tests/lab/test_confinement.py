"""A peer can neither load a module nor write outside the data folder."""

import os
import pickle
import re
from pathlib import PurePosixPath, PureWindowsPath

import numpy as np
import psutil
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from rtc.catalog import component_names, load_component
from rtc.data_folder import parse_name
from rtc.idl import RTC, SDOPackage
from rtc.orb import is_gone, running_orb, to_nvlist
from tests.harness.system import CAPTURE, ROOT, SERVER, System, wait_until
from vision_core import InputError

READERS = {
    "CameraCapture.sources",
    "CameraCapture.cameras",
    "ModelMatcher.models",
    "ObjectLocator.camera",
    "ObjectLocator.models",
    "PlaneCalibrator.camera",
    "PointCloudServer.camera",
    "PointCloudServer.source",
    "SurveyCalibrator.site",
    "VisualServo.scene_file",
}
# These split their text when they are parsed, and refuse a path a moment later.
OTHER_TEXT = {"FeatureTracker.colors", "PointCloudClient.addresses"}
SETTINGS = {
    f"{kind}.{name}": setting
    for kind in component_names()
    for name, setting in load_component(kind).declared_settings().items()
}


def accepts(parse, text) -> bool:
    try:
        parse(text)
    except InputError:
        return False
    return True


TAKE_PATHS = {
    key
    for key, setting in SETTINGS.items()
    if any(accepts(setting.parse, path) for path in ("../file", "/file", "C:\\file"))
}
WRITERS = {key for key in SETTINGS.keys() - TAKE_PATHS if accepts(SETTINGS[key].parse, "my file")}


def test_only_the_settings_that_read_take_a_path_and_the_manual_lists_them():
    assert TAKE_PATHS - OTHER_TEXT == READERS
    rows = (ROOT / "docs" / "network.md").read_text("utf-8").splitlines()

    def listed(verb):
        cells = "".join(row.split("|")[1] for row in rows if f" | {verb} " in row)
        return set(re.findall(r"`(\w+\.\w+)`", cells))

    assert (listed("read"), listed("write")) == (READERS, WRITERS)


@given(st.text("a./\\: ~\n\0", max_size=6) | st.text(max_size=3))
@example("NUL")
@example("com1 .txt")
def test_a_name_stays_in_its_folder_on_any_system(name):
    if name and accepts(parse_name, name):
        for folder in (PurePosixPath("/data"), PureWindowsPath("C:/data")):
            assert (folder / name).parent == folder and name.strip(". ")
        assert name.partition(".")[0].strip().upper() not in ("NUL", "COM1")


class _MakesAFolder:
    def __init__(self, path):
        self._path = path

    def __reduce__(self):
        return os.mkdir, (str(self._path),)


def write_code(folder):
    """Files that make `folder/ran` if they are taken for code. Returns their paths."""
    ran = folder / "ran"
    (folder / "Marker.py").write_text(f"import os\nos.mkdir({str(ran)!r})\n")
    (folder / "tagged.yaml").write_text(f"!!python/object/apply:os.mkdir [{str(ran)!r}]\n")
    (folder / "pickled.npz").write_bytes(pickle.dumps(_MakesAFolder(ran)))
    np.save(folder / "objects.npy", np.array([_MakesAFolder(ran)]), allow_pickle=True)
    return [folder / name for name in ("Marker.py", "tagged.yaml", "pickled.npz", "objects.npy")]


def files_of(system):
    """All but the processes' output."""
    return {
        path: path.is_file() and path.read_bytes()
        for path in system.folder.rglob("*")
        if not path.match("process*.txt")
    }


def has_manager(system) -> bool:
    sockets = psutil.Process(system.rtcd.popen.pid).net_connections()
    (port,) = (each.laddr.port for each in sockets if each.status == "LISTEN")
    return not is_gone(running_orb().string_to_object(f"corbaloc::127.0.0.1:{port}/manager"))


def refuses(system, key, value) -> None:
    kind, setting = key.split(".")
    name = f"{kind}0"
    system.configure(name, **{setting: value})
    system.activate(name)
    system.wait_for_state(name, RTC.ERROR_STATE)
    system.configure(name, **{setting: SETTINGS[key].default})
    system.context(name).reset_component(system.find(name))
    system.wait_for_state(name, RTC.INACTIVE_STATE)


def test_no_setting_or_property_loads_code_or_writes_elsewhere(system):
    code, elsewhere = write_code(system.folder), system.folder / "elsewhere"
    kinds = component_names()
    conf = {
        "manager.components.precreate": ", ".join(kinds),
        "manager.modules.preload": ", ".join(f"{kind}.py" for kind in kinds),
        "exec_cxt.periodic.rate": 50,
        f"Vision.{SERVER}.conf.default.address": "",
    }
    data = system.folder / "data"
    data.mkdir()
    importable = os.pathsep.join([str(system.folder), os.environ.get("PYTHONPATH", "")])
    system.launch(conf, env={**os.environ, "RTVISION_DATA": str(data), "PYTHONPATH": importable})
    wait_until(lambda: len(system.names()) >= len(kinds), timeout_s=120)
    before = files_of(system)

    assert not has_manager(system)
    assert system.names() == sorted(f"{kind}0.rtc" for kind in kinds)

    for key in sorted(WRITERS | OTHER_TEXT):
        for path in ("../elsewhere", elsewhere):
            refuses(system, key, path)
    assert system.rtcd.output.count("give a plain name") == 2 * len(WRITERS)
    for key in sorted(READERS):
        for path in (elsewhere, *code):
            refuses(system, key, path)
    for source in ("Marker:x", "sim:Marker", f"rgbd:{system.folder}"):
        refuses(system, "CameraCapture.sources", source)

    # Keys that name modules and files in an rtc.conf, sent as a peer's properties.
    properties = {
        "manager.modules.preload": "Marker.py",
        "manager.components.precreate": "Marker",
        "exec_cxt.periodic.type": "Marker",
        "config_file": str(code[0]),
        "logger.file_name": str(elsewhere),
    }
    configuration = system.find(CAPTURE).get_configuration()
    system.configure(CAPTURE, **properties)
    configuration.add_configuration_set(
        SDOPackage.ConfigurationSet("../elsewhere", "", to_nvlist(properties))
    )
    observer = SDOPackage.ServiceProfile("id", "Marker", to_nvlist(properties), None)
    assert not configuration.add_service_profile(observer)
    ports = system.port(CAPTURE, "images"), system.port(SERVER, "images")
    for key in ("interface_type", "marshaling_type", "subscription_type"):
        assert system.try_connect(*ports, **{key: "Marker"})[0] != RTC.RTC_OK
        ports[0].disconnect_all()
    # With shared memory, the peer would name what the process opens and resizes.
    assert system.try_connect(*ports, interface_type="shared_memory")[0] != RTC.RTC_OK
    ports[0].disconnect_all()
    system.connect_capture_to_server(**properties)
    clouds = system.sink(SERVER, "pc")
    system.activate(SERVER, CAPTURE)
    clouds.wait_for_count(1)

    assert system.rtcd.stop() == 0
    assert files_of(system) == before


@pytest.mark.usefixtures("openrtm_python")
def test_it_is_our_rtc_conf_that_removes_openrtm_s_manager(tmp_path):
    with System("openrtm", tmp_path) as stock:
        # A manager looks for its master, and must not find a lab's own at the default address.
        stock.start({"manager.corba_servant": "YES", "corba.master_manager": stock.address})
        assert has_manager(stock)
