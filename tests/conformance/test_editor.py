"""The calls that RTSystemEditor makes, in its order. The editor itself is not run."""

import re

from rtc.catalog import component_names, load_component
from rtc.idl import RTC, SDOPackage
from rtc.orb import from_nvlist, is_gone, to_nvlist
from tests.harness.system import CAPTURE, SERVER, wait_until


def test_drawing(system):
    system.start()
    component = system.find(SERVER)
    assert component._is_a("IDL:omg.org/RTC/RTObject:1.0")
    assert component._is_a("IDL:openrtm.aist.go.jp/OpenRTM/DataFlowComponent:1.0")
    assert not component._non_existent()
    profile = component.get_component_profile()
    assert (profile.instance_name, profile.type_name) == (SERVER, "PointCloudServer")
    ports = [port.get_port_profile() for port in component.get_ports()]
    assert [port.name for port in ports] == [
        f"{SERVER}.{name}" for name in ("images", "camera_image", "bgr_image", "pc", "cloud")
    ]
    assert [port.name for port in profile.port_profiles] == [port.name for port in ports]
    assert all(port.owner._is_equivalent(component) for port in ports)

    (context,) = component.get_owned_contexts()
    assert component.get_participating_contexts() == component.get_owned_organizations() == []
    assert component.get_context_handle(context) == 0
    assert context.get_component_state(component) == RTC.INACTIVE_STATE
    assert (context.is_running(), context.get_rate(), context.get_kind()) == (
        True,
        200,
        RTC.PERIODIC,
    )


def test_an_observer_that_cannot_be_served_is_declined_without_an_exception(system):
    system.start()
    observer = SDOPackage.ServiceProfile("id", "IDL:Nobody/Observer:1.0", [], None)
    assert system.find(CAPTURE).get_configuration().add_service_profile(observer) is False


def test_connecting_with_the_dialog_s_presets(system):
    system.start()
    ports = system.port(CAPTURE, "images"), system.port(SERVER, "images")
    offers = [from_nvlist(port.get_port_profile().properties) for port in ports]

    def shared(key):
        return sorted(set.intersection(*(set(re.split(r"\s*,\s*", each[key])) for each in offers)))

    assert shared("dataport.interface_type")[0] == "corba_cdr"
    assert "push" in shared("dataport.dataflow_type")
    (data_type,) = shared("dataport.data_type")
    result, profile = system.try_connect(
        *ports, data_type=data_type, subscription_type="flush", publisher__push_policy="all"
    )
    assert result == RTC.RTC_OK
    for port in ports:
        assert [each.connector_id for each in port.get_connector_profiles()] == [
            profile.connector_id
        ]
    assert profile.connector_id

    clouds = system.sink(SERVER, "cloud")
    system.activate(SERVER, CAPTURE)
    assert clouds.wait_for_count(1)[0]["points"] > 1000
    assert ports[1].disconnect(profile.connector_id) == RTC.RTC_OK
    assert ports[0].get_connector_profiles() == []
    assert ports[0].disconnect(profile.connector_id) == RTC.BAD_PARAMETER


def test_a_strict_service_connection_needs_a_provider(system):
    conf = {
        "manager.modules.preload": "CameraCapture.py, Probe.py",
        "manager.components.precreate": "CameraCapture, Probe, Probe",
    }
    system.start(conf, last="Probe1")
    strict = to_nvlist({"port.connection.strictness": "strict"})
    for other, is_made in (("Probe1", False), (CAPTURE, True)):
        ports = [system.port(name, "CameraCaptureService") for name in ("Probe0", other)]
        result, _ = ports[0].connect(RTC.ConnectorProfile("service", "", ports, strict))
        assert (result == RTC.RTC_OK) == is_made
        assert [len(port.get_connector_profiles()) for port in ports] == [is_made] * 2


def test_changes_of_state_and_exit(system):
    system.start()
    component, context = system.find(CAPTURE), system.context(CAPTURE)
    assert context.deactivate_component(component) == RTC.PRECONDITION_NOT_MET
    assert context.reset_component(component) == RTC.PRECONDITION_NOT_MET
    assert context.activate_component(component) == RTC.RTC_OK
    assert context.get_component_state(component) == RTC.ACTIVE_STATE
    assert context.activate_component(component) == RTC.PRECONDITION_NOT_MET
    assert context.set_rate(50) == RTC.RTC_OK
    assert context.get_rate() == 50
    assert context.set_rate(-1) == RTC.BAD_PARAMETER

    system.connect_capture_to_server()
    assert component.exit() == RTC.RTC_OK
    wait_until(lambda: system.names() == ["PointCloudServer0.rtc"] and is_gone(component))
    assert system.port(SERVER, "images").get_connector_profiles() == []
    assert system.find(SERVER).exit() == RTC.RTC_OK
    assert system.rtcd.popen.wait(30) == 0
    assert system.names() == []


def test_a_new_configuration_set_takes_effect(system):
    system.start()
    configuration = system.find(CAPTURE).get_configuration()
    gray = SDOPackage.ConfigurationSet("grey", "", to_nvlist({"color_format": "GRAY"}))
    assert not configuration.set_configuration_set_values(gray)
    assert configuration.add_configuration_set(gray)
    assert configuration.activate_configuration_set("grey")
    assert configuration.get_active_configuration_set().id == "grey"
    frames = system.sink(CAPTURE, "camera_image")
    system.activate(CAPTURE)
    assert frames.wait_for_count(1)[0]["data"]["image"]["format"] == "CF_GRAY"


def test_widgets_and_constraints(system):
    names = component_names()
    system.start({"manager.components.precreate": ",".join(names)}, last=f"{names[-1]}0")
    for name in names:
        check_widgets(system.find(f"{name}0").get_configuration(), load_component(name))


def check_widgets(configuration, component):
    sets = {
        each.id: from_nvlist(each.configuration_data)
        for each in configuration.get_configuration_sets()
    }
    widgets, constraints = sets["__widget__"], sets.get("__constraints__", {})
    assert widgets.keys() == sets["default"].keys() == component.declared_settings().keys()
    if "loop" in widgets:
        assert (widgets["loop"], constraints["loop"]) == ("radio", "(0,1)")
    for name, widget in widgets.items():
        assert re.fullmatch(r"text|spin|radio|slider\.[\d.]+", widget)
        if widget == "radio":
            assert sets["default"][name] in constraints[name].strip("()").split(",")
        elif widget != "text":  # without both bounds the editor shows a text box
            low, high = map(float, constraints[name].split("<=x<="))
            assert low <= float(sets["default"][name]) <= high
