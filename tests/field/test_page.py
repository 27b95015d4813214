"""The Viewer's page in a real browser, fed through real ports."""

import socket

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

from pointcloud_server import ServerStatus
from pointcloud_server.objects import FieldObject
from pointcloud_server.udp import free_addresses
from rtc.conf import read_conf
from rtc.nameserver import free_port
from rtvision.layouts.field import system_file
from tests.harness.browser import pixels_of
from tests.harness.system import ROOT, wait_until
from vision_core import NetworkError
from vision_view import tables
from vision_view.field_page import FieldPage
from vision_view.palette import SERVER_COLORS

PRECREATE = "manager.components.precreate"


@pytest.mark.timeout(300)
def test_the_field_is_live_on_the_page(embedded, tab):
    port, (*addresses, ssl_address) = free_port(), free_addresses(5)
    (embedded.folder / "field.xml").write_text(
        system_file(str(embedded.address), addresses, ssl_address, port)
    )
    conf = {
        PRECREATE: read_conf(ROOT / "examples" / "field.conf")[PRECREATE],
        "Vision.CameraCapture.conf.default.frame_rate": 4,  # drawing in software needs the cores
        "Vision.PointCloudClient.conf.default.timeout_s": 3,
        "Vision.Viewer.conf.default.refresh_rate": 2,
        "exec_cxt.periodic.rate": 50,
    }
    rtcd = embedded.start(conf, last="Viewer0")
    embedded.tool("rtresurrect", "field.xml")
    embedded.tool("rtstart", "field.xml")
    rtcd.wait_for(f"the page is at http://127.0.0.1:{port}/")
    sockets = psutil.Process(rtcd.popen.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}

    tab.goto(f"http://127.0.0.1:{port}/")
    expect(tab.locator("#servers tr", has_text=" ms")).to_have_count(4)
    objects = tab.locator("#objects")
    for label in ("ball", "blue 2", "(fallen)"):
        expect(objects).to_contain_text(label)
    expect(objects).not_to_have_text(objects.text_content())  # they move
    expect(tab.get_by_text("camera at (")).to_have_count(4)
    wait_until(
        lambda: tab.evaluate("[...document.images].filter(i => i.naturalHeight == 160).length") == 4
    )

    tab.get_by_label("Mark objects").uncheck()
    red, blue = SERVER_COLORS[1:3]
    assert pixels_of(tab, red) < 60  # only the x axis is red
    tab.get_by_label("Colour by").first.click()
    tab.get_by_role("option", name="server").click()
    wait_until(lambda: min(pixels_of(tab, red), pixels_of(tab, blue)) > 100, timeout_s=90)

    embedded.deactivate("PointCloudServer0")
    expect(tab.locator("#servers")).to_contain_text("silent for")
    wait_until(lambda: pixels_of(tab, red) < 60, timeout_s=90)
    embedded.deactivate("PointCloudClient0")
    expect(objects).to_have_text("no objects to show")  # nothing stale is left standing
    assert tab.strays == []


def test_text_from_a_port_stays_text():
    hostile = '"><img src=x>'
    html = tables.object_table([FieldObject("robot", np.zeros(3), team=hostile)])
    html += tables.health_table([ServerStatus(hostile), ServerStatus(hostile, 1, is_live=True)])
    assert html.count("&quot;&gt;&lt;img src=x&gt;") == 3
    assert "<img" not in html


def test_a_taken_port_is_named_and_a_closed_page_frees_its_own():
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(NetworkError, match=f"127.0.0.1:{port}: .*in use"):
            FieldPage(port=port)
    for _ in range(2):
        page = FieldPage(port=port)
        page.close()
        assert page.url == f"http://127.0.0.1:{port}/"
