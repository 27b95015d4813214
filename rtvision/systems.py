"""The rtc.conf files that `init` writes and the demos run: common keys, then the system's own."""

from importlib.resources import files
from string import Template

from rtc.conf import orb_arguments

SYSTEMS = {
    "rtc": "the components, inactive and unconnected",
    "camera": "a simulated Kinect feeding a point-cloud server, connected and active",
    "field": "four cameras and servers, the client, the tracker and the page, for field.xml",
    "recording": "a server that reads an RGB-D recording; put your folder in it",
}


def system_conf(name: str, load_path: str) -> str:
    """`load_path` is where a stock rtcd finds rtc/modules."""
    templates = files("rtvision") / "templates"
    parts = [(templates / f"{part}.conf").read_text("utf-8") for part in (name, "common")]
    return Template("\n".join(parts)).substitute(
        load_path=load_path, corba_args=" ".join(orb_arguments())
    )
