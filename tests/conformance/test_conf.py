"""One rtc.conf means the same to both hosts."""

import socket

import psutil

from rtc.idl import RTC
from rtc.nameserver import free_port
from rtc.orb import from_nvlist
from tests.harness.system import CAPTURE, SERVER, wait_until


def settings_of(system, name):
    active = system.find(name).get_configuration().get_active_configuration_set()
    return from_nvlist(active.configuration_data)


def test_precreate_preconnect_and_preactivation(system):
    conf = {
        "manager.components.precreate": "CameraCapture?instance_name=eye, \\\n  PointCloudServer",
        "manager.components.preconnect": f"eye.images?port={SERVER}.images&subscription_type=new",
        "manager.components.preactivation": f"{SERVER}, eye",
    }
    system.start(conf)
    assert system.names() == ["PointCloudServer0.rtc", "eye.rtc"]
    (connector,) = system.port("eye", "images").get_connector_profiles()
    assert from_nvlist(connector.properties)["dataport.subscription_type"] == "new"
    system.sink(SERVER, "pc").wait_for_count(2)


def test_a_component_is_found_on_the_load_path_without_preload(system):
    system.start({"manager.modules.preload": ""})
    assert settings_of(system, SERVER)["bounds"] == "auto"


def test_preconnect_reaches_a_component_of_another_process(system):
    system.start({"manager.components.precreate": "PointCloudServer"})
    remote = f"rtcname://{system.address}/*/{SERVER}"
    conf = {
        "manager.components.precreate": "CameraCapture",
        "manager.components.preconnect": f"{CAPTURE}.images?port={remote}.images",
        "manager.components.preactivation": f"{remote}, {CAPTURE}",
    }
    system.launch(conf)
    system.sink(SERVER, "pc").wait_for_count(2)


def test_the_instance_wins_over_the_type_and_keys_over_files(system):
    (system.folder / "type.conf").write_text(
        "conf.default.frame_rate: 1\nconf.default.loop: 0\nconf.default.depth_scale: 1\n"
        "exec_cxt.periodic.rate: 25\n"
    )
    (system.folder / "instance.conf").write_text(
        "conf.default.frame_rate: 2\nconf.default.depth_scale: 2\n"
    )
    conf = {
        "manager.components.precreate": "CameraCapture, CameraCapture",
        "Vision.CameraCapture.config_file": "type.conf",
        "Vision.CameraCapture0.config_file": "instance.conf",
        "Vision.CameraCapture0.conf.default.depth_scale": 3,
    }
    system.start(conf, last="CameraCapture1")
    keys = ("loop", "frame_rate", "depth_scale")
    assert [settings_of(system, CAPTURE)[key] for key in keys] == ["0", "2", "3"]
    assert [settings_of(system, "CameraCapture1")[key] for key in keys] == ["0", "1", "1"]
    assert system.context(CAPTURE).get_rate() == 25


def test_the_active_set_can_be_chosen_and_a_misspelt_setting_is_named(system):
    conf = {
        "Vision.CameraCapture0.conf.other.sources": "sim:nothing",
        "Vision.CameraCapture0.conf.other.sorces": "x",
        "Vision.CameraCapture0.configuration.active_config": "other",
    }
    system.start(conf)
    system.activate(CAPTURE)
    system.wait_for_state(CAPTURE, RTC.ERROR_STATE)
    assert "sim:nothing is no simulator" in system.rtcd.output
    assert "ignoring sorces" in system.rtcd.output


def test_endpoints_naming_formats_and_the_log_file(system):
    port = free_port()
    conf = {
        "corba.endpoints": f"127.0.0.1:{port}",
        "naming.formats": "%h.host_cxt/%c.cat_cxt/%n.rtc, %n.rtc",
        "logger.file_name": "run%p.log",
        "Vision.CameraCapture0.conf.default.sources": "absent.png",
        "manager.components.preactivation": CAPTURE,
    }
    rtcd = system.start(conf)
    assert f"{socket.gethostname()}.host_cxt/Vision.cat_cxt/{SERVER}.rtc" in system.names()
    sockets = psutil.Process(rtcd.popen.pid).net_connections()
    assert [each.laddr.port for each in sockets if each.status == "LISTEN"] == [port]
    log_file = system.folder / f"run{rtcd.popen.pid}.log"
    wait_until(lambda: "absent.png: no such file" in log_file.read_text())
    assert "absent.png: no such file" in rtcd.output  # errors reach the console all the same
    rtcd.stop()
    assert system.names() == []


def test_names_return_to_a_name_server_that_was_restarted(system):
    system.start({"naming.update.interval": 0.2})
    system.stop_nameserver()
    system.rtcd.wait_for("no name server answers" if system.host == "embedded" else "disappeared")
    system.start_nameserver()
    wait_until(lambda: len(system.names()) == 2)
