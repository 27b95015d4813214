"""Receivers that misbehave must harm neither the sender nor the other receivers."""

import signal
import time
from itertools import pairwise

import numpy as np
import pytest

from rtc.idl import RTC
from tests.harness.recordings import write_image, write_recording
from tests.harness.system import CAPTURE, SERVER, wait_until


@pytest.fixture
def streaming(system):
    system.start({"manager.components.preactivation": CAPTURE})
    return system


def keeps_coming(sink, count=30):
    sink.wait_for_count(len(sink.messages) + count)


@pytest.mark.parametrize("subscription", ["flush", "new"])
def test_a_stalled_receiver_holds_up_nobody(streaming, subscription):
    stalled = streaming.sink(CAPTURE, "images", "--delay", "100", subscription_type=subscription)
    healthy = streaming.sink(CAPTURE, "images", subscription_type="flush")
    stalled.wait_for_count(1)
    keeps_coming(healthy)
    assert len(stalled.messages) < 4  # one for each call that has timed out
    streaming.deactivate(CAPTURE)
    assert streaming.rtcd.stop() == 0


def test_a_frozen_receiver_gets_frames_again_when_it_wakes(streaming):
    frozen, healthy = streaming.sink(CAPTURE, "images"), streaming.sink(CAPTURE, "images")
    frozen.popen.send_signal(signal.SIGSTOP)
    keeps_coming(healthy)
    frozen.popen.send_signal(signal.SIGCONT)
    woken = time.time()
    wait_until(lambda: any(each["tm"] > woken for each in frozen.messages))


def test_a_slow_receiver_on_new_gets_the_newest_frame(streaming):
    every = streaming.sink(CAPTURE, "images", subscription_type="flush")
    slow = streaming.sink(CAPTURE, "images", "--delay", "0.5", subscription_type="new")
    slow.wait_for_count(4)
    streaming.deactivate(CAPTURE)

    def captured(sink):
        return [each["data"]["image_seq"][0]["captured_time"] for each in sink.messages]

    # It skips, and it ends on the very last frame rather than somewhere in a queue.
    wait_until(lambda: captured(slow)[-1] == captured(every)[-1])
    places = [captured(every).index(moment) for moment in captured(slow)]
    assert all(later - earlier > 1 for earlier, later in pairwise(places[:4]))


@pytest.mark.parametrize("subscription", ["flush", "new"])
def test_a_killed_receiver_is_disconnected(streaming, subscription):
    doomed = streaming.sink(CAPTURE, "images", subscription_type=subscription)
    healthy = streaming.sink(CAPTURE, "images")
    doomed.wait_for_count(2)
    doomed.kill()
    wait_until(lambda: len(streaming.port(CAPTURE, "images").get_connector_profiles()) == 1)
    keeps_coming(healthy)
    assert streaming.state(CAPTURE) == RTC.ACTIVE_STATE


def test_a_receiver_with_the_default_limit_is_told_the_cure_once(system):
    big = write_image(system.folder / "1080p.png", np.zeros((1080, 1920, 3), np.uint8))
    system.start({"Vision.CameraCapture0.conf.default.sources": big})
    limited = system.sink(CAPTURE, "images", "--limit", "2097152")
    healthy = system.sink(CAPTURE, "images")
    system.activate(CAPTURE)
    keeps_coming(healthy)
    system.rtcd.wait_for("corba.args: -ORBgiopMaxMsgSize 268435456")
    assert system.rtcd.output.count("too large for the receiver") == 1
    assert limited.messages == []

    system.deactivate(CAPTURE)  # the connection is still good for frames that fit
    system.configure(CAPTURE, color_format="JPEG")
    system.activate(CAPTURE)
    limited.wait_for_count(1)


def test_a_killed_sender_can_be_restarted_and_connected_again(system):
    system.start({"manager.components.precreate": "PointCloudServer"})
    clouds = system.sink(SERVER, "pc")
    system.activate(SERVER)
    for _ in range(2):
        sender = system.start({"manager.components.precreate": "CameraCapture"}, last=CAPTURE)
        system.connect_capture_to_server(subscription_type="new")
        system.activate(CAPTURE)
        keeps_coming(clouds, 10)
        sender.kill()
        assert system.port(SERVER, "images").get_connector_profiles() == []


@pytest.mark.parametrize("rate_key", ["push_rate", "publisher__push_rate"])
def test_a_periodic_connection_keeps_to_its_rate(streaming, rate_key):
    sink = streaming.sink(CAPTURE, "images", subscription_type="periodic", **{rate_key: "4"})
    sent = [each["tm"] for each in sink.wait_for_count(5)]
    assert sent == sorted(set(sent))  # no frame twice
    assert sink.messages[4]["arrived"] - sent[0] >= 4 / 4


def test_the_skip_policy_sends_every_third_frame(system):
    folder = write_recording(system.folder / "walls")
    system.start()
    system.configure(CAPTURE, sources=f"rgbd:{folder}", loop=0)
    every = system.sink(CAPTURE, "images")
    some = system.sink(
        CAPTURE,
        "images",
        subscription_type="new",
        publisher__push_policy="skip",
        publisher__skip_count="2",
    )
    system.activate(CAPTURE)
    system.rtcd.wait_for("the recording has ended")
    assert [each["data"] for each in some.wait_for_count(4)] == [
        each["data"] for each in every.wait_for_count(12)[::3]
    ]
