"""Whole systems on machines of their own, where the default ports are free."""

import re
import sys
import time
from ipaddress import ip_address

from rtc.catalog import component_names
from rtc.modules import MODULES_FOLDER
from rtvision.systems import system_conf
from tests.harness.network import network
from tests.harness.system import BIN, OPENRTM_PYTHON, ROOT, STOCK_RTCD, program, wait_until

MACHINES = {"capture": "192.168.0.10", "server": "192.168.0.11", "client": "192.168.0.20"}
LIGHT_LOAD = """
exec_cxt.periodic.rate: 10
Vision.PointCloudClient.exec_cxt.periodic.rate: 10
Vision.ObjectTracker.exec_cxt.periodic.rate: 10
Vision.CameraCapture.conf.default.frame_rate: 2
"""
# It follows the manual's own example, and then prints the time of each sighting of something.
WATCH = """
print(frame.images[0].pixels.shape, flush=True)
with Receiver("192.168.0.20/ObjectTracker0.rtc:objects", endpoint="192.168.0.20") as sightings:
    while True:
        if (sighting := sightings.read()) and sighting.objects:
            print("seen at", sighting.captured_time, flush=True)
"""


def start_rtcd(machine, host, file, lines):
    """Runs the rtc.conf that `rtvision init` writes, with `lines` at its end."""
    file.write_text(f"{system_conf('rtc', MODULES_FOLDER.as_posix())}\n{LIGHT_LOAD}{lines}")
    embedded = [BIN / "rtvision", "rtcd", "--host", "embedded"]
    command = [OPENRTM_PYTHON, "-c", STOCK_RTCD] if host == "openrtm" else embedded
    return machine.spawn(*command, "-f", file)


def wait_until_active(machine, nameserver, names, *processes):
    def are_active():
        for process in processes:
            assert process.popen.poll() is None, process.output
        listed = machine.run("rtls", "-l", f"{nameserver}/").stdout
        assert "Error" not in listed, listed + "".join(each.output for each in processes)
        return set(re.findall(r"Active .* (\w+)\.rtc", listed)) == set(names)

    wait_until(are_active, timeout_s=120)


def test_the_manual_s_three_machines_work_and_outlast_a_pulled_cable(host, tmp_path):
    manual = (ROOT / "docs" / "network.md").read_text("utf-8")
    confs = dict(re.findall(r"```ini\n# (\w+)\n(.*?)```", manual, re.DOTALL))
    (nameserver,) = re.findall(r"```sh\nrtvision (.*)\n", manual)
    (example,) = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    with network(MACHINES, tmp_path) as machines:

        def start(name):
            return start_rtcd(machines[name], host, tmp_path / f"{name}.conf", confs[name])

        machines["client"].spawn(BIN / "rtvision", *nameserver.split()).wait_for("name server at")
        capture, client = start("capture"), start("client")
        client.wait_for("nothing comes to 192.168.0.20:11001")
        names = ["CameraCapture0", "PointCloudClient0", "ObjectTracker0"]
        wait_until_active(machines["server"], MACHINES["client"], names, capture, client)
        server = start("server")
        script = example.replace("read()", "read(60)") + WATCH
        watcher = machines["client"].spawn(sys.executable, "-c", script)
        watcher.wait_for("(424, 512)\nseen at")

        machines["capture"].ip("link set dev field down")
        capture.wait_for("sending failed with TRANSIENT; going on")
        machines["capture"].ip("link set dev field up")
        plugged_in = time.time()

        def last_seen():
            return float(re.findall(r"seen at (.*)\n", watcher.output)[-1])

        wait_until(lambda: last_seen() > plugged_in, timeout_s=90)

        assert "the receiver is gone" not in capture.output
        server.kill()
        capture.wait_for("the receiver is gone")


def test_nothing_listens_beyond_loopback_with_every_component_active(host, tmp_path):
    names = [f"{kind}0" for kind in component_names()]
    lines = f"""
manager.components.precreate: {", ".join(component_names())}
manager.components.preconnect: CameraCapture0.images?port=PointCloudServer0.images, \\
    PointCloudClient0.pc?port=ObjectTracker0.pc
manager.components.preactivation: {", ".join(names)}
"""
    with network({"lab": "192.168.0.1"}, tmp_path) as machines:
        machine = machines["lab"]

        def listeners():
            """The protocol and address of every socket that strangers could send to."""
            rows = map(str.split, machine.run(program("ss"), "-Hlntu").stdout.splitlines())
            return [(row[0], row[4].rpartition(":")[0].strip("[]")) for row in rows]

        if host == "openrtm":  # a stock rtcd starts none
            machine.spawn(BIN / "rtvision", "nameserver").wait_for("name server at")
        rtcd = start_rtcd(machine, host, tmp_path / "rtc.conf", lines)
        rtcd.wait_for("the page is at")
        wait_until_active(machine, "localhost", names, rtcd)
        # The client's four, and the server's and the tracker's, which may bind only as they send.
        wait_until(lambda: [protocol for protocol, _ in listeners()].count("udp") >= 6)
        found = listeners()

    assert [protocol for protocol, _ in found].count("tcp") >= 3  # names, CORBA and the page
    assert [each for each in found if each[1] == "*" or not ip_address(each[1]).is_loopback] == []
