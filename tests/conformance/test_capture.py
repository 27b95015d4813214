"""CameraCapture's ports and service, seen from another process."""

import time
import zlib

import pytest

from tests.harness.recordings import color_of, depth_of, write_recording
from tests.harness.system import CAPTURE, SERVER, wait_until

QUIET_S = 0.5  # 15 frame times, in which an unasked frame would show


@pytest.fixture
def triggered(system):
    system.start()
    system.configure(
        CAPTURE, sources=f"rgbd:{write_recording(system.folder / 'walls')}", continuous=0
    )
    return system


def frame_numbers(sink):
    numbers = {zlib.crc32(depth_of(number)): number for number in range(12)}
    time.sleep(QUIET_S)
    return [
        numbers[each["data"]["image_seq"][0]["image"]["raw_data"]["crc"]] for each in sink.messages
    ]


@pytest.mark.parametrize("subscription", ["flush", "new"])
def test_triggers_are_counted_exactly(triggered, subscription):
    triggered.configure(CAPTURE, frame_rate=0)
    sink = triggered.sink(CAPTURE, "images", "--delay", "0.05", subscription_type=subscription)
    service = triggered.capture_service()
    service.take_multi_frames(5)  # it is inactive, and must not save this up
    time.sleep(QUIET_S)
    triggered.activate(CAPTURE)
    assert frame_numbers(sink) == []

    service.take_multi_frames(3)
    sink.wait_for_count(3)
    assert frame_numbers(sink) == [0, 1, 2]
    service.take_multi_frames(0)
    service.take_multi_frames(-4)
    service.take_one_frame()
    service.take_one_frame()
    sink.wait_for_count(5)
    assert frame_numbers(sink) == [0, 1, 2, 3, 4]


def test_three_triggered_frames_become_three_clouds(triggered):
    triggered.connect_capture_to_server(subscription_type="new")
    clouds = triggered.sink(SERVER, "pc")
    triggered.activate(SERVER, CAPTURE)
    triggered.capture_service().take_multi_frames(3)
    clouds.wait_for_count(3)
    time.sleep(QUIET_S)
    assert [(each["seq"], each["width"]) for each in clouds.messages] == [
        (n, 64 * 48) for n in (1, 2, 3)
    ]


def test_the_continuous_stream_starts_loops_and_stops(triggered):
    sink = triggered.sink(CAPTURE, "images")
    triggered.activate(CAPTURE)
    service = triggered.capture_service()
    service.start_continuous()
    sink.wait_for_count(14)
    service.stop_continuous()
    wait_until(lambda: time.time() - sink.messages[-1]["arrived"] > QUIET_S)
    numbers = frame_numbers(sink)
    assert numbers == [count % 12 for count in range(len(numbers))]


def test_a_stop_never_overtakes_its_start(triggered):
    sink = triggered.sink(CAPTURE, "images")
    triggered.activate(CAPTURE)
    service = triggered.capture_service()
    for _ in range(40):
        for _ in range(5):
            service.start_continuous()
            service.stop_continuous()
        service.getProfile()  # a two-way call, which returns only after those before it
        stopped = time.time()
        time.sleep(0.1)
        assert sum(each["tm"] > stopped for each in sink.messages) <= 1  # one may have been begun


def test_the_profile_describes_the_source(triggered):
    triggered.activate(CAPTURE)
    profile = triggered.capture_service().getProfile()
    assert (profile.devtypeid, profile.model_name) == ("rgbd", "recording of 12 frames")
    assert profile.intrinsic.matrix_element == [60, 0, 62, 32, 24]
    assert {each.name: each.value for each in profile.properties}["width"] == "64"


@pytest.mark.parametrize("order", ["little", "big"])
def test_each_port_carries_the_frame(triggered, order):
    options = ["--big-endian"] if order == "big" else []
    sinks = [
        triggered.sink(CAPTURE, port, *options, serializer__cdr__endian=order)
        for port in ("images", "camera_image", "bgr_image")
    ]
    triggered.activate(CAPTURE)
    asked = time.time()
    triggered.capture_service().take_one_frame()
    multi, single, bgr = (sink.wait_for_count(1)[0] for sink in sinks)

    depth, color = multi["data"]["image_seq"]
    assert (depth["image"]["format"], color["image"]["format"]) == ("Y16", "CF_RGB")
    assert depth["image"]["raw_data"]["crc"] == zlib.crc32(depth_of(0).astype("<u2"))
    assert color["image"]["raw_data"]["crc"] == zlib.crc32(color_of(0))
    assert depth["intrinsic"]["matrix_element"] == [60, 0, 62, 32, 24]
    assert asked <= depth["captured_time"] <= multi["tm"] <= multi["arrived"]
    assert single["data"] == color
    assert bgr["pixels"]["crc"] == zlib.crc32(color_of(0)[..., ::-1].copy())
    assert (bgr["width"], bgr["height"], multi["error_code"]) == (64, 48, 0)
