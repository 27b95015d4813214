"""The example systems that `init` writes and the demos run: an rtc.conf and a system file."""

from importlib import import_module
from importlib.resources import files
from importlib.util import find_spec
from string import Template

from rtc.catalog import component_names
from rtc.conf import orb_arguments

SYSTEMS = {
    "rtc": "the components, inactive and unconnected",
    "camera": "a simulated Kinect feeding a point-cloud server, connected and active",
    "recording": "a server that reads an RGB-D recording; put your folder in it",
    "field": "four cameras and servers, the client, the tracker and the page",
    "servo": "two cameras, the tracker, the servo, a simulated arm and the page",
    "town": "simulated survey robots and cameras, the calibrator and the page",
    "locate": "a camera, the object locator and the page",
    "stereo": "a stereo pair, the stereo matcher, the model matcher and the page",
}


def system_conf(name: str, load_path: str) -> str:
    """Its own keys, then the common ones. A stock rtcd finds rtc/modules at `load_path`."""
    templates = files("rtvision") / "templates"
    parts = [(templates / f"{part}.conf").read_text("utf-8") for part in (name, "common")]
    return Template("\n".join(parts)).substitute(
        load_path=load_path,
        preload=", \\\n    ".join(f"{component}.py" for component in component_names()),
        corba_args=" ".join(orb_arguments()),
    )


def system_file(name: str) -> str | None:
    """Its settings and connections for RTSystemEditor, if its rtc.conf leaves them open."""
    layout = f"rtvision.layouts.{name}"
    return str(import_module(layout).system_file()) if find_spec(layout) else None
