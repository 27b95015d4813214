"""USB cameras, and through them what every live source gets: freshness, faults and sets."""

import time
from contextlib import closing

import cv2
import numpy as np
import pytest

from camera_capture import CameraSet, ErrorCode, SourceOptions, Trigger, open_source
from camera_capture.devices.opencv import find_usb_cameras
from camera_capture.matching import closest_in_time
from tests.capture.fake_usb import Webcam, made_at, video_capture
from tests.harness.system import wait_until
from vision_core import InputError


@pytest.fixture
def plug(monkeypatch, tmp_path):
    monkeypatch.setattr("camera_capture.devices.opencv.SYSFS", tmp_path / "video4linux")
    monkeypatch.setattr("camera_capture.feed.RETRY_S", 0.05)
    plugged = []

    def put(*webcams):
        plugged.extend(webcams)
        monkeypatch.setattr(cv2, "VideoCapture", video_capture(*webcams))
        monkeypatch.setattr("camera_capture.devices.opencv.USES_V4L2", webcams[0].backend == "V4L2")
        return webcams[0]

    yield put
    for webcam in plugged:
        webcam.gate.set()
    wait_until(lambda: not any(webcam.open_count for webcam in plugged))


@pytest.mark.parametrize(("backend", "exposure"), [("V4L2", 80), ("MSMF", -7)])
def test_size_rate_and_exposure_reach_the_driver(plug, backend, exposure):
    webcam = plug(Webcam(backend))
    options = SourceOptions(size=(1280, 720), frame_rate=60, exposure_s=0.008)
    with closing(open_source("0", options)) as source:
        assert source.read()[0].size == (1280, 720)
    assert source.device.properties == {"rate": "60", "usb_format": "MJPG"}
    assert webcam.properties[cv2.CAP_PROP_EXPOSURE] == exposure


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("99", {}, "99: there is no such camera; .*rtvision doctor"),
        ("0", {"size": (1200, 700)}, "does not offer 1200x700; .* nearest, 1280x720"),
        ("0", {"usb_format": "H264"}, "does not offer H264"),
        ("0", {"undistort": True}, "undistort needs a calibration"),
    ],
)
def test_a_mistake_is_named(plug, source, options, message):
    plug(Webcam())
    with pytest.raises(InputError, match=message):
        CameraSet([source], options=SourceOptions(**options)).read()


def test_linux_tells_which_camera_it_is(plug, tmp_path):
    plug(Webcam())
    (interface := tmp_path / "usb1" / "1-2:1.0").mkdir(parents=True)
    for name, text in {"manufacturer": "Acme", "product": "Eye 3", "serial": "A1"}.items():
        (interface.parent / name).write_text(f"{text}\n")
    for number in (0, 1):
        (node := tmp_path / "video4linux" / f"video{number}").mkdir(parents=True)
        (node / "name").write_text("Eye 3: Eye 3\n")
        (node / "index").write_text(f"{number}\n")
        (node / "device").symlink_to(interface)
    assert list(find_usb_cameras()) == ["0"]
    with closing(open_source("0")) as source:
        device = source.device
    assert (device.kind, device.vendor, device.model, device.guid) == ("usb", "Acme", "Eye 3", "A1")


@pytest.mark.parametrize("backend", ["V4L2", "DSHOW"], ids=["stamped", "unstamped"])
def test_a_triggered_frame_was_exposed_after_the_trigger(plug, backend):
    plug(Webcam(backend))
    trigger = Trigger(continuous=False, frame_rate=0)
    with closing(CameraSet(["0"])) as cameras:
        for _ in range(4):
            asked, times = time.monotonic(), []
            trigger.request(2)
            for _ in range(2):
                wait_until(lambda: trigger.due(cameras.prepare))
                times.append(made_at(image := cameras.read().picture))
            assert asked <= times[0] < times[1]
    if backend == "V4L2":
        age_s = time.time() - image.captured_time
        assert time.monotonic() - made_at(image) == pytest.approx(age_s, abs=0.1)


def test_a_slow_opening_holds_up_nothing_and_loses_no_request(plug):
    webcam = plug(Webcam())
    webcam.gate.clear()
    trigger = Trigger(continuous=False, frame_rate=0)
    with closing(CameraSet(["0"])) as cameras:
        trigger.request(1)
        assert trigger.due(cameras.prepare) is None
        webcam.gate.set()
        wait_until(lambda: trigger.due(cameras.prepare))
        assert cameras.read().images


def test_each_fault_has_its_code_and_passes(plug, caplog):
    webcam = plug(Webcam())
    options = SourceOptions(timeout_s=0.3, frozen_after_s=0.2)

    def wait_for(code):
        wait_until(lambda: (frame := cameras.read()).error_code == code and frame)

    with closing(CameraSet(["0"], options=options)) as cameras:
        wait_for(ErrorCode.OK)
        webcam.is_plugged = False
        wait_for(ErrorCode.NO_DEVICE)
        assert cameras.read().images == ()
        webcam.is_plugged = True
        wait_for(ErrorCode.OK)

        webcam.is_frozen, opens = True, webcam.opens
        wait_for(ErrorCode.FROZEN)
        wait_until(lambda: cameras.read().images or webcam.opens > opens + 1)
        assert not cameras.read().images  # reopening does not make the old picture new
        webcam.is_frozen = False
        wait_for(ErrorCode.OK)

        # This call into the driver never returns, but a new one works.
        stuck = webcam.gate
        stuck.clear()
        wait_for(ErrorCode.TIMED_OUT)
        webcam.gate = Webcam().gate
        wait_until(lambda: cameras.watch() or cameras.read().images)
        webcam.gate.clear()
        wait_for(ErrorCode.TIMED_OUT)
    assert webcam.open_count == 2  # closing has returned all the same
    stuck.set()
    assert caplog.text.count("there is no such camera") == 1


def test_an_absent_camera_can_be_waited_for(plug):
    webcam = plug(Webcam())
    webcam.is_plugged = False
    with closing(CameraSet(["0"], options=SourceOptions(wait_for_devices=True))) as cameras:
        assert cameras.read().error_code == ErrorCode.NO_DEVICE
        webcam.is_plugged = True
        wait_until(lambda: cameras.read().images)


def test_a_set_reports_its_skew_and_any_member_s_fault(plug):
    plug(Webcam(), second := Webcam(phase_s=0.004))
    with closing(CameraSet(["0", "1"])) as cameras:

        def is_matched():
            first, other = (frame := cameras.read()).images
            skew_s = abs(made_at(first) - made_at(other))
            return max(abs(skew_s - 0.004), abs(frame.skew_s - 0.004)) < 0.001

        wait_until(is_matched)
        assert cameras.skew_s == pytest.approx(0.004, abs=0.001)
        second.is_plugged = False
        wait_until(lambda: cameras.read().error_code)
        assert [bool(state.error_code) for state in cameras.states()] == [False, True]


@pytest.mark.parametrize("count", [2, 3, 4])
def test_matching_reaches_the_least_skew_that_the_phases_allow(count):
    period = 1 / 30
    for phases in np.random.default_rng(count).uniform(0, period, (50, count)):
        waiting, skews = [[] for _ in phases], []
        for when, camera in sorted(
            (p + n * period, c) for c, p in enumerate(phases) for n in range(9)
        ):
            waiting[camera].append(when)
            if places := closest_in_time(waiting, [period] * count):
                skews.append(np.ptp([own[at] for own, at in zip(waiting, places, strict=True)]))
                waiting = [own[at + 1 :] for own, at in zip(waiting, places, strict=True)]
        widest_gap = np.diff([*sorted(phases), min(phases) + period]).max()
        assert len(skews) >= 8
        assert max(skews) <= period - widest_gap + 0.002
