"""Who may reach a page. The requests are those that a browser makes for another website."""

import socket
from contextlib import closing
from http.client import HTTPConnection

import pytest
import viser

from vision_core import NetworkError
from vision_view import server
from vision_view.page import Page

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
    "Sec-WebSocket-Protocol": f"viser-v{viser.__version__}",
}


@pytest.fixture(scope="module")
def ask():
    """Sends one request to a page of ours on loopback, under whichever names it is given."""
    with closing(Page(port=0)) as page:
        port = int(page.url.rstrip("/").rpartition(":")[2])

        def ask(headers, **names):
            named = {key: value.format(port=port) for key, value in names.items()}
            with closing(HTTPConnection("127.0.0.1", port, timeout=30)) as connection:
                connection.request("GET", "/", headers=headers | named)
                return connection.getresponse()

        yield ask


@pytest.mark.parametrize(
    "host", ["127.0.0.1:{port}", "localhost:9000", "[::1]:{port}", socket.gethostname()]
)
def test_its_own_page_connects_also_through_a_tunnel(ask, host):
    assert ask(UPGRADE, Host=host, Origin=f"http://{host}").status == 101


@pytest.mark.parametrize("origin", ["https://site.example", "http://127.0.0.1:1", "null"])
def test_another_website_cannot_connect(ask, origin):
    assert ask(UPGRADE, Origin=origin).status == 403


@pytest.mark.parametrize("headers", [{}, UPGRADE], ids=["page", "socket"])
@pytest.mark.parametrize("host", ["site.example:{port}", "127.0.0.1.site.example", "[", ""])
def test_a_website_that_points_its_name_here_is_refused(ask, headers, host):
    assert ask(headers, Host=host, Origin=f"http://{host}").status == 403


def test_another_website_cannot_frame_it(ask):
    response = ask({})
    assert (response.status, response.getheader("X-Frame-Options")) == (200, "DENY")


def test_a_viser_that_starts_in_another_way_is_not_left_open(monkeypatch):
    stopped = []
    monkeypatch.setattr(viser.ViserServer, "__init__", lambda *_, **__: None)
    monkeypatch.setattr(viser.ViserServer, "stop", lambda self: stopped.append(self))
    with pytest.raises(NetworkError, match="cannot be closed to other websites"):
        server.PrivateServer("127.0.0.1", 0)
    assert len(stopped) == 1
